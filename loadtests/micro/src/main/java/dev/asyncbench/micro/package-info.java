/** JMH benchmarks. A claim file names a class here, and sets the forks and the times. */
@NullMarked
package dev.asyncbench.micro;

import org.jspecify.annotations.NullMarked;
