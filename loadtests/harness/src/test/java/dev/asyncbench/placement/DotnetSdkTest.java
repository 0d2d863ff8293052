package dev.asyncbench.placement;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DotnetSdkTest {
  @TempDir Path directory;

  @Test
  void theNewestSdkOfVersionTenIsFoundThroughALinkPastAnOlderRoot() throws IOException {
    Path old = install("old", "sdk/8.0.404", "shared/Microsoft.AspNetCore.App/8.0.1");
    Path current =
        install(
            "new",
            "sdk/10.0.99",
            "sdk/10.0.101",
            "sdk/11.0.100",
            "shared/Microsoft.AspNetCore.App/10.0.1");
    Files.createSymbolicLink(directory.resolve("dotnet"), current.resolve("dotnet"));

    assertThat(DotnetSdk.find(Map.of("DOTNET_ROOT", old.toString(), "PATH", ":/none:" + directory)))
        .contains(new DotnetSdk(current.toRealPath(), "10.0.101", "10.0.1"));
  }

  @Test
  void anSdkWithoutAspNetCoreWillNotDo() throws IOException {
    assertThat(DotnetSdk.find(Map.of("PATH", install("bare", "sdk/10.0.100").toString())))
        .isEmpty();
  }

  @Test
  void theUsersSettingsDoNotReachAService() {
    Map<String, String> variables =
        new HashMap<>(
            Map.of(
                "COMPlus_gcServer",
                "1",
                "DOTNET_ThreadPool_ForceMinWorkerThreads",
                "ff",
                "HOME",
                "/h"));

    DotnetProgram.setEnvironment(variables);

    assertThat(variables)
        .containsEntry("DOTNET_CLI_TELEMETRY_OPTOUT", "1")
        .containsKey("HOME")
        .doesNotContainKeys("COMPlus_gcServer", "DOTNET_ThreadPool_ForceMinWorkerThreads");
  }

  private Path install(String name, String... folders) throws IOException {
    Path root = directory.resolve(name);
    for (String folder : folders) {
      Files.createDirectories(root.resolve(folder));
    }
    Files.createFile(root.resolve("dotnet")).toFile().setExecutable(true);
    return root;
  }
}
