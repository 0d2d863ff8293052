package dev.asyncbench.containers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.role.Json;
import org.junit.jupiter.api.Test;

/** The names that an agent in an image from another build expects. */
class AgentRequestTest {
  @Test
  void theFirstRequestKeepsItsJsonName() {
    var request = new AgentRequest.Configure(true, "10.0.0.2");

    assertThat(Json.write(request)).contains("\"is\":\"Settle\"");
    assertThat(Json.read(Json.write(request), AgentRequest.class)).isEqualTo(request);
  }

  @Test
  void aReplyKeepsItsJsonNames() {
    var reply = AgentRequest.Reply.of(AgentRequest.Status.CUT_OFF, "why");

    assertThat(Json.write(reply)).contains("\"outcome\":\"CUT_OFF\"");
    assertThat(Json.read(Json.write(reply), AgentRequest.Reply.class)).isEqualTo(reply);
  }
}
