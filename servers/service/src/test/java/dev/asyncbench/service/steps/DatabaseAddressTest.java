package dev.asyncbench.service.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class DatabaseAddressTest {
  @Test
  void readsBothFormsAndKeepsThePasswordOutOfTheUrl() {
    var plain = DatabaseAddress.of("postgresql://ann:p%2Fw+@d@db.test:6000/shop?sslmode=require");
    var jdbc =
        DatabaseAddress.of(
            "jdbc:postgresql://db.test:6000/shop?user=ann&password=p%2Fw+@d&sslmode=require");

    assertThat(plain).isEqualTo(jdbc).hasToString("jdbc:postgresql://db.test:6000/shop");
    assertThat(plain.options()).containsEntry("user", "ann").containsEntry("password", "p/w+@d");
  }

  @Test
  void fillsInPostgresDefaults() {
    assertThat(DatabaseAddress.of("postgres://[::1]"))
        .hasToString("jdbc:postgresql://[::1]:5432/postgres");
  }

  @Test
  void doesNotQuoteAUrlThatItCannotRead() {
    for (String url :
        List.of("postgresql://ann:hunter2%zz@db/x", "postgresql://ann:hunter2/@db/x", "hunter2")) {
      assertThatThrownBy(() -> DatabaseAddress.of(url))
          .hasNoCause()
          .hasMessageContaining("must look like")
          .hasMessageNotContaining("hunter2");
    }
  }
}
