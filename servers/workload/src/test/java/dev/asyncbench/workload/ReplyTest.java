package dev.asyncbench.workload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReplyTest {
  private static final Backend A = Backend.healthy("a", new Latency.Fixed(Duration.ZERO));
  private static final Backend B = Backend.healthy("b", new Latency.Fixed(Duration.ZERO));
  private static final Step CALL_A = new Step.Call("a");
  private static final Step CALL_B = new Step.Call("b");

  private static Reply reply(Step... steps) {
    return new Reply("home", new Step.Sequence(List.of(steps)), List.of(A, B));
  }

  private static byte[] body(Backend... called) {
    var bytes = new ByteArrayOutputStream();
    bytes.writeBytes("home\n".getBytes(UTF_8));
    Stream.of(called).map(Reply::payload).forEach(bytes::writeBytes);
    return bytes.toByteArray();
  }

  @Test
  void acceptsOnlyEveryBodyInOrder() {
    Reply reply = reply(CALL_A, new Step.Detach(CALL_A), CALL_B);

    assertThat(reply.accepts(body(A, B))).isTrue();
    assertThat(List.of(body(B, A), body(A), body(A, A, B), body(), new byte[0]))
        .noneMatch(reply::accepts);
  }

  @Test
  void noticesAnyChangedByte() {
    Reply reply = reply(CALL_A);
    for (int i = 0; i < body(A).length; i++) {
      byte[] damaged = body(A);
      damaged[i]++;
      assertThat(reply.accepts(damaged)).isFalse();
    }
  }

  @Test
  void aStepThatATimeoutMayDropIsWholeOrAbsent() {
    var both = new Step.Parallel(List.of(CALL_A, CALL_B));
    Reply reply =
        reply(new Step.Timeout(Duration.ofSeconds(1), Step.Timeout.Then.CONTINUE, both), CALL_A);

    assertThat(List.of(body(A, B, A), body(A))).allMatch(reply::accepts);
    assertThat(List.of(body(A, A), body(B, A), body(A, B))).noneMatch(reply::accepts);
  }
}
