package example;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;

/** Asks the inventory, and holds no thread while it waits. */
@SpringBootApplication
@RestController
public class WebFluxStock {
  /** Reactor Netty's default pool is bounded, and would queue calls unseen. */
  private static final int CONNECTIONS = 100_000;

  private final WebClient inventory;

  WebFluxStock(WebClient.Builder builder, @Value("${BACKEND_INVENTORY_URL}") String url) {
    var client =
        HttpClient.create(ConnectionProvider.create("inventory", CONNECTIONS)).disableRetry(true);
    inventory =
        builder.baseUrl(url).clientConnector(new ReactorClientHttpConnector(client)).build();
  }

  @GetMapping("/stock")
  Mono<byte[]> stock() {
    return inventory.get().uri("/").retrieve().bodyToMono(byte[].class);
  }

  public static void main(String[] args) {
    SpringApplication.run(WebFluxStock.class, args);
  }
}
