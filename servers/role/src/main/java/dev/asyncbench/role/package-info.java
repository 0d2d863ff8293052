/**
 * How the runner talks to a generator, a service or a backend: one line of JSON each way over the
 * process's standard input and output. Everything sent is data, never a command line.
 */
@NullMarked
package dev.asyncbench.role;

import org.jspecify.annotations.NullMarked;
