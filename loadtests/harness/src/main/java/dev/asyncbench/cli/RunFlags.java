package dev.asyncbench.cli;

import dev.asyncbench.run.RunOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that sends load and ends in a run's report. */
final class RunFlags {
  @Option(names = "--allow-remote", description = "Allow load on a host other than this one.")
  boolean allowRemote;

  @Option(names = "--json", description = "Print the results as JSON in place of the table.")
  boolean json;

  @Mixin SiteFlags siteFlags = new SiteFlags();

  RunOptions options(boolean quick) {
    return new RunOptions(quick, allowRemote, siteFlags.site());
  }
}
