package dev.asyncbench.containers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * A shared secret, made for one run. With it the runner and an agent authenticate each other,
 * without sending it.
 */
public final class RunSecret {
  /** Where a container has it. */
  public static final Path FILE = Path.of("/run/secrets/asyncbench");

  static final Duration HANDSHAKE_TIMEOUT = Duration.ofSeconds(10);

  private static final String ALGORITHM = "HmacSHA256";
  private static final SecureRandom RANDOM = new SecureRandom();

  private final String text;

  private RunSecret(String text) {
    this.text = text;
  }

  public static RunSecret fresh() {
    return new RunSecret(randomText());
  }

  static RunSecret read(Path file) throws IOException {
    return new RunSecret(Files.readString(file).strip());
  }

  public String text() {
    return text;
  }

  void authenticateAsAgent(AgentConnection connection) throws IOException {
    String ours = randomText();
    connection.send(ours);
    String challenges = ours + connection.receive(String.class, HANDSHAKE_TIMEOUT);
    connection.send(proof("agent", challenges));
    require(connection, proof("runner", challenges));
  }

  void authenticateAsRunner(AgentConnection connection) throws IOException {
    String ours = randomText();
    String challenges = connection.receive(String.class, HANDSHAKE_TIMEOUT) + ours;
    connection.send(ours);
    require(connection, proof("agent", challenges));
    connection.send(proof("runner", challenges));
  }

  private static void require(AgentConnection connection, String proof) throws IOException {
    String given = String.valueOf(connection.receive(String.class, HANDSHAKE_TIMEOUT));
    if (!MessageDigest.isEqual(proof.getBytes(UTF_8), given.getBytes(UTF_8))) {
      throw new IOException("it does not have this run's secret");
    }
  }

  private String proof(String side, String challenges) throws IOException {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(text.getBytes(UTF_8), ALGORITHM));
      return HexFormat.of().formatHex(mac.doFinal((side + challenges).getBytes(UTF_8)));
    } catch (GeneralSecurityException | IllegalArgumentException unusable) {
      throw new IOException("the run's secret cannot be used", unusable);
    }
  }

  private static String randomText() {
    byte[] bytes = new byte[32];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
