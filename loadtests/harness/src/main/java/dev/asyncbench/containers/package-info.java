/**
 * Roles in containers of their own. Each container has an {@link Agent}, which connects to the
 * runner for assignments and runs each in a fresh JVM.
 */
@NullMarked
package dev.asyncbench.containers;

import org.jspecify.annotations.NullMarked;
