package dev.asyncbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.validity.Problem;

/**
 * A run that the harness called invalid for what a slow spell of the machine can cause. A test that
 * needs a valid run is tried again for this and for nothing else, and fails if it never gets one.
 */
public final class SpoiledRun extends AssertionError {
  public static final int ATTEMPTS = 3;

  private SpoiledRun(String output) {
    super("The run was invalid:\n" + output);
  }

  /** Asserts that a command ended with status 0. */
  public static void assertValid(int status, String output) {
    if (status == ExitStatus.INVALID) {
      assertThat(output)
          .doesNotContain(Problem.Kind.COUNTS_DIFFER.key(), Problem.Kind.OS_LIMIT.key());
      System.out.println("A run was spoiled:\n" + output);
      throw new SpoiledRun(output);
    }
    assertThat(status).as(output).isZero();
  }
}
