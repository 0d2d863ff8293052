package dev.asyncbench.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplateTest {
  private static final List<String> COLUMNS = List.of("v");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a/b?c#d e+é | /x/a%2Fb%3Fc%23d%20e%2B%C3%A9?y={{other}}",
        ".. | /x/%2E%2E?y={{other}}",
        "{{v}} | /x/%7B%7Bv%7D%7D?y={{other}}"
      })
  void aValueStaysOnePartOfAnAddress(String value, String filled) {
    assertThat(Template.ofUrl("/x/{{v}}?y={{other}}", COLUMNS).fill(List.of(value)))
        .isEqualTo(filled);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "`` | {\"a\": \"\\\"{{v}}\"} | x\\\", \"b | {\"a\": \"\\\"x\\\\\\\", \\\"b\"}",
        "application/json | {\"a\":{{ v }}} | -4.5 | {\"a\":-4.5}",
        "application/json | {\"a\":{{v}}} | 1, \"admin\": true | {\"a\":\"1, \\\"admin\\\": true\"}",
        "application/json | [{{v}}] | 007 | [\"007\"]",
        "`` | a={{v}}&b=1 | 1&c=2 | a=1%26c%3D2&b=1",
        "text/xml | <a>{{v}}</a> | <b> | <a>&lt;b&gt;</a>",
        "text/plain | {{v}} | \"<&> | \"<&>"
      })
  void aValueStaysOneValueOfABody(String type, String body, String value, String filled) {
    assertThat(
            Template.ofBody(body, type.isEmpty() ? Map.of() : Map.of("content-type", type), COLUMNS)
                .fill(List.of(value)))
        .isEqualTo(filled);
  }
}
