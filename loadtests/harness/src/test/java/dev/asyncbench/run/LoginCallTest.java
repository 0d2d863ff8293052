package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.experiment.ExperimentFiles;
import dev.asyncbench.experiment.Login;
import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.role.Answer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoginCallTest {
  @TempDir Path directory;
  private final Secrets secrets = new Secrets(Map.of());

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "| quartz-9 | Authorization | Bearer quartz-9",
        "token: data.0.jwt | {\"data\": [{\"jwt\": \"quartz-9\"}]} | Authorization | Bearer quartz-9",
        "token: { header: X-Token } | ok | X-Token | Bearer quartz-9",
        "token: { cookie: id } | ok | Cookie | id=quartz-9",
        "token: a, send: { X-Key: 'k {{token}}' } | {\"a\": \"quartz-9\"} | X-Key | k quartz-9"
      })
  void theTokenGoesIntoAHeaderAndIsASecret(String keys, String body, String header, String value) {
    assertThat(headers(keys, 200, body)).isEqualTo(Map.of(header, value));
    assertThat(secrets.hide("saw quartz-9")).isEqualTo("saw ${token}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "token: a | 401 | quartz | got the status 401",
        "token: a | 200 | {\"b\": \"quartz\"} | The reply has: b",
        "token: a | 200 | quartz | not JSON",
        "token: a | 200 | {\"a\": \"quartz\\r\\nX-Admin: 1\"} | no header can carry",
        "| 200 | {\"a\": \"quartz\"} | not a bare token"
      })
  void aLoginThatGivesNoTokenSaysWhyAndQuotesNothing(
      String keys, int status, String body, String message) {
    assertThatThrownBy(() -> headers(keys, status, body))
        .isInstanceOf(HarnessFailure.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("quartz");
  }

  private Map<String, String> headers(String keys, int status, String body) {
    Login login =
        new ExperimentFiles(directory)
            .read(
                ExperimentFiles.SMALL,
                "services.shop={ image: shop, login: { path: /login, %s } }"
                    .formatted(keys == null ? "" : keys))
            .service("shop")
            .login();
    return new LoginCall("shop", login, secrets)
        .headersFrom(
            new Answer.Response(
                status,
                Map.of(
                    "x-token",
                    List.of("Bearer quartz-9"),
                    "set-cookie",
                    List.of("a=b", "id=quartz-9; HttpOnly")),
                body));
  }
}
