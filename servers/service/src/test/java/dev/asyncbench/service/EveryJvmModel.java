package dev.asyncbench.service;

import dev.asyncbench.workload.Model;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** For what the .NET models refuse, or what only a service in this JVM can show. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@Execution(ExecutionMode.CONCURRENT)
@ParameterizedTest
@EnumSource(value = Model.class, mode = EnumSource.Mode.MATCH_NONE, names = "DOTNET_.*")
@interface EveryJvmModel {}
