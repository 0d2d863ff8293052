package example;

import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** Asks the inventory and waits for its answer, on the request's own thread. */
@SpringBootApplication
@RestController
public class MvcStock {
  /** The client's default of a few connections a host would be the limit, and not the threads. */
  private static final int CONNECTIONS = 100_000;

  private final RestClient inventory;

  MvcStock(RestClient.Builder builder, @Value("${BACKEND_INVENTORY_URL}") String url) {
    var pool =
        PoolingHttpClientConnectionManagerBuilder.create()
            .setMaxConnPerRoute(CONNECTIONS)
            .setMaxConnTotal(CONNECTIONS)
            .build();
    var client = HttpClients.custom().setConnectionManager(pool).disableAutomaticRetries().build();
    inventory =
        builder
            .baseUrl(url)
            .requestFactory(new HttpComponentsClientHttpRequestFactory(client))
            .build();
  }

  @GetMapping("/stock")
  byte[] stock() {
    return inventory.get().uri("/").retrieve().body(byte[].class);
  }

  public static void main(String[] args) {
    SpringApplication.run(MvcStock.class, args);
  }
}
