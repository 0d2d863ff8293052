package dev.asyncbench.benchmark;

/** One measured figure beside its target. */
public record Score(String what, String target, String measured, boolean met) {}
