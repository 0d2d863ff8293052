package dev.asyncbench.service;

import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.RoleProcess;

/** The entry point of a built-in service's JVM. */
public final class ServiceMain {
  private ServiceMain() {}

  public static void main(String[] args) {
    // Undertow's libraries would otherwise start a second logging system.
    System.setProperty("org.jboss.logging.provider", "slf4j");
    RoleProcess.serve(Assignment.OfService.class, ServiceRole::new);
  }
}
