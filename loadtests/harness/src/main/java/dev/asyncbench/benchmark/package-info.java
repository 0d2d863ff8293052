/** Measures the harness and its contestants against outside references and stated targets. */
@NullMarked
package dev.asyncbench.benchmark;

import org.jspecify.annotations.NullMarked;
