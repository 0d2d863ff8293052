package dev.asyncbench.service.blocking;

import dev.asyncbench.network.Sockets;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Target;
import java.io.IOException;
import java.net.URI;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManager;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpStatus;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.SocketConfig;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.pool.PoolConcurrencyPolicy;
import org.apache.hc.core5.pool.PoolReusePolicy;
import org.apache.hc.core5.pool.PoolStats;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;

/**
 * Apache HttpClient classic, without the retries, redirects and cookies that no other client has.
 */
public final class ClassicHttpClient implements BlockingClient {
  private final Target target;
  private final URI uri;
  private final HttpHost host;
  private final CloseableHttpClient client;

  public ClassicHttpClient(Target target, String url) {
    this.target = target;
    uri = URI.create(url + "/");
    host = HttpHost.create(uri);
    PoolingHttpClientConnectionManager pool = pool();
    client = HttpClients.createMinimal(pool);
    target.countConnectionsWith(
        () -> {
          PoolStats stats = pool.getTotalStats();
          return stats.getLeased() + stats.getAvailable();
        });
  }

  private static PoolingHttpClientConnectionManager pool() {
    return PoolingHttpClientConnectionManagerBuilder.create()
        .setMaxConnTotal(Integer.MAX_VALUE)
        .setMaxConnPerRoute(Integer.MAX_VALUE)
        .setPoolConcurrencyPolicy(PoolConcurrencyPolicy.STRICT)
        .setConnPoolPolicy(PoolReusePolicy.LIFO)
        .setConnectionFactory(
            ManagedHttpClientConnectionFactory.builder()
                .http1Config(Http1Config.custom().setBufferSize(Sockets.BUFFER_BYTES).build())
                .build())
        // The default would load the system's certificates at start-up.
        .setTlsSocketStrategy(
            (_, _, _, _, _) -> {
              throw new IOException("backends speak plain HTTP");
            })
        .setDefaultSocketConfig(
            SocketConfig.custom()
                .setTcpNoDelay(Sockets.NO_DELAY)
                .setSoKeepAlive(Sockets.KEEP_ALIVE_PROBES)
                .setSoTimeout(Timeout.DISABLED)
                .build())
        .setDefaultConnectionConfig(
            ConnectionConfig.custom()
                .setConnectTimeout(Timeout.DISABLED)
                .setSocketTimeout(Timeout.DISABLED)
                // The check for a stale connection is a read that blocks for a millisecond.
                .setValidateAfterInactivity(TimeValue.NEG_ONE_MILLISECOND)
                .build())
        .build();
  }

  @Override
  public byte[] call(Cancellation cancellation) {
    var request = new HttpGet(uri);
    cancellation.onCancel(request::cancel);
    byte[] body;
    try {
      body = client.execute(host, request, ClassicHttpClient::goodBody);
    } catch (IOException | RuntimeException failure) {
      throw request.isCancelled() ? StepFailure.Kind.CANCELLED.failure() : target.noReply(failure);
    }
    if (body == null) {
      throw StepFailure.Kind.BACKEND_ERROR.failure();
    }
    return body;
  }

  /** Null for an error: throwing here would cost the connection. */
  private static byte @Nullable [] goodBody(ClassicHttpResponse response) throws IOException {
    if (response.getCode() != HttpStatus.SC_OK) {
      return null;
    }
    HttpEntity entity = response.getEntity();
    long length = entity.getContentLength();
    return entity.getContent().readNBytes(length < 0 ? Integer.MAX_VALUE : (int) length);
  }

  @Override
  public void close() {
    client.close(CloseMode.IMMEDIATE);
  }
}
