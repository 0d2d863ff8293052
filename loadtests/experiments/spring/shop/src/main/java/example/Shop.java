package example;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpStatus;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.server.ResponseStatusException;

/**
 * A product page behind a login, with a call in turn, a fan-out, and a call that only some products
 * need.
 */
@SpringBootApplication
@RestController
public class Shop {
  private static final int CONNECTIONS = 100_000;

  private final String token = UUID.randomUUID().toString();
  private final ExecutorService forks = Executors.newCachedThreadPool();
  private final Environment environment;
  private final RestClient client;

  Shop(RestClient.Builder builder, Environment environment) {
    this.environment = environment;
    var pool =
        PoolingHttpClientConnectionManagerBuilder.create()
            .setMaxConnPerRoute(CONNECTIONS)
            .setMaxConnTotal(CONNECTIONS)
            .build();
    var http = HttpClients.custom().setConnectionManager(pool).disableAutomaticRetries().build();
    client = builder.requestFactory(new HttpComponentsClientHttpRequestFactory(http)).build();
  }

  /** It lets anyone in, as it is only an example. */
  @PostMapping("/login")
  Map<String, String> login() {
    return Map.of("access_token", token);
  }

  @GetMapping("/products/{id}")
  Map<String, Integer> product(
      @PathVariable int id,
      @RequestHeader(name = "Authorization", defaultValue = "") String authorization)
      throws InterruptedException, ExecutionException {
    if (!authorization.equals("Bearer " + token)) {
      throw new ResponseStatusException(HttpStatus.UNAUTHORIZED);
    }
    int bytes = call("ACCOUNTS", id);
    Callable<Integer> price = () -> call("PRICING", id);
    for (Future<Integer> part :
        forks.invokeAll(List.of(price, price, price, () -> call("INVENTORY", id)))) {
      bytes += part.get();
    }
    if (id % 3 == 0) {
      bytes += call("REVIEWS", id);
    }
    return Map.of("product", id, "bytes", bytes);
  }

  private int call(String backend, int id) {
    String url = environment.getRequiredProperty("BACKEND_" + backend + "_URL");
    return client
        .get()
        .uri(url + "/products/{id}", id)
        .retrieve()
        .requiredBody(byte[].class)
        .length;
  }

  public static void main(String[] args) {
    SpringApplication.run(Shop.class, args);
  }
}
