/** What the two interpreters share, so that they differ only in how they wait. */
@NullMarked
package dev.asyncbench.service.steps;

import org.jspecify.annotations.NullMarked;
