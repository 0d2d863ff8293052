/** What the operating system can tell of a process and a machine, and what it lets us set. */
@NullMarked
package dev.asyncbench.machine;

import org.jspecify.annotations.NullMarked;
