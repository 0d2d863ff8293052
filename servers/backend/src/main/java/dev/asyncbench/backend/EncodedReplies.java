package dev.asyncbench.backend;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Reply;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;

/** One backend's replies, encoded once so that answering a call copies nothing. */
final class EncodedReplies {
  private static final String OK = "200 OK";
  private static final String ERROR = "500 Internal Server Error";

  private record Encoded(ByteBuf bytes, int headLength) {}

  private final Encoded ok;
  private final Encoded lastOk;
  private final Encoded error;
  private final Encoded lastError;

  EncodedReplies(Backend backend) {
    byte[] payload = Reply.payload(backend);
    ok = encode(OK, payload, true);
    lastOk = encode(OK, payload, false);
    error = encode(ERROR, new byte[0], true);
    lastError = encode(ERROR, new byte[0], false);
  }

  ByteBuf get(boolean failed, boolean persists, boolean headOnly) {
    Encoded reply = failed ? (persists ? error : lastError) : (persists ? ok : lastOk);
    return headOnly ? reply.bytes.slice(0, reply.headLength) : reply.bytes.duplicate();
  }

  private static Encoded encode(String status, byte[] body, boolean persists) {
    byte[] head =
        ("HTTP/1.1 "
                + status
                + "\r\nContent-Type: text/plain\r\nContent-Length: "
                + body.length
                + (persists ? "" : "\r\nConnection: close")
                + "\r\n\r\n")
            .getBytes(UTF_8);
    ByteBuffer bytes =
        ByteBuffer.allocateDirect(head.length + body.length).put(head).put(body).flip();
    return new Encoded(Unpooled.unreleasableBuffer(Unpooled.wrappedBuffer(bytes)), head.length);
  }
}
