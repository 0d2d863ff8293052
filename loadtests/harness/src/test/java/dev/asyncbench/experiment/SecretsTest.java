package dev.asyncbench.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SecretsTest {
  private static Secrets knowing(Map<String, String> variables) {
    var secrets = new Secrets(variables);
    variables.keySet().forEach(name -> secrets.reveal("${" + name + "}"));
    return secrets;
  }

  @Test
  void aValueIsFilledInAsItIs() {
    assertThat(new Secrets(Map.of("A", "$1\\${B}")).reveal("<${A}> #{x} $A"))
        .isEqualTo("<$1\\${B}> #{x} $A");
  }

  @Test
  void anUnsetVariableIsNamed() {
    assertThatThrownBy(() -> new Secrets(Map.of()).reveal("${TOKEN}"))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("export TOKEN=");
  }

  @Test
  void encodedFormsAreHidden() {
    Secrets secrets = knowing(Map.of("T", "a b/c\"d"));
    assertThat(List.of("a b/c\"d", "a+b%2Fc%22d", "a%20b%2Fc%22d", "a%20b/c%22d", "a b/c\\\"d"))
        .map(secrets::hide)
        .containsOnly("${T}");
  }

  @Test
  void theCredentialsInAnAddressAreHiddenOnTheirOwn() {
    Secrets secrets =
        knowing(Map.of("DB", "postgresql://shop:p%40ss+word@localhost/shop?sslpassword=second"));
    assertThat(secrets.hide("shop: p@ss+word, p%40ss+word, second"))
        .isEqualTo("shop: ${DB}, ${DB}, ${DB}");
  }

  @Test
  void eachLineOfAValueIsHidden() {
    assertThat(knowing(Map.of("KEY", "first line\nsecond line\n")).hide("got second line"))
        .isEqualTo("got ${KEY}");
  }

  @Test
  void secretsThatOverlapLeaveNothingBehind() {
    var random = new Random(7);
    for (int round = 0; round < 500; round++) {
      String text =
          random.ints(16, 'a', 'd').mapToObj(Character::toString).collect(Collectors.joining());
      Secrets secrets =
          knowing(
              Map.of(
                  "X",
                  text.substring(0, random.nextInt(8, 17)),
                  "Y",
                  text.substring(random.nextInt(9))));
      assertThat(secrets.hide("<" + text + ">")).matches("<\\$\\{[XY]}>");
    }
  }
}
