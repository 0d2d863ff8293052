package dev.asyncbench.service.front;

import static org.assertj.core.api.Assertions.assertThat;

import io.undertow.connector.ByteBufferPool;
import io.undertow.connector.PooledByteBuffer;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class UndertowFrontTest {
  @Test
  void aBufferThatOneVirtualThreadReturnsIsReusedByTheNext() throws InterruptedException {
    List<ByteBuffer> used = new CopyOnWriteArrayList<>();
    try (ByteBufferPool pool = UndertowFront.bufferPool()) {
      for (int request = 0; request < 2; request++) {
        Thread.startVirtualThread(
                () -> {
                  try (PooledByteBuffer pooled = pool.allocate()) {
                    used.add(pooled.getBuffer());
                  }
                })
            .join();
      }
      assertThat(used.stream().map(System::identityHashCode).distinct()).hasSize(1);
    }
  }
}
