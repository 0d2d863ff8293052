package dev.asyncbench.cli;

import dev.asyncbench.machine.Checkup;
import dev.asyncbench.placement.DotnetSdk;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "doctor",
    description = "Check whether this machine can measure well, and say how to fix what cannot.")
final class DoctorCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    List<Checkup.Finding> findings = Checkup.examine();
    for (Checkup.Finding finding : findings) {
      out.println((finding.fix() == null ? "ok    " : "warn  ") + finding.seen());
      if (finding.fix() != null) {
        out.println("      fix: " + finding.fix());
      }
    }
    // It is optional, so a machine without it is still ready.
    out.println(
        DotnetSdk.find()
            .map(sdk -> "ok    the .NET SDK %s is in %s".formatted(sdk.version(), sdk.root()))
            .orElse(
                "note  no .NET 10 SDK was found, so the .NET models cannot run and .NET verdicts are not measured\n      fix: "
                    + DotnetSdk.HOW_TO_INSTALL));
    out.println(
        findings.stream().allMatch(finding -> finding.fix() == null)
            ? "\nThis machine is ready."
            : "\nSmall experiments may still run well: each run checks what it needs, and its own validity.");
    return ExitStatus.DONE;
  }
}
