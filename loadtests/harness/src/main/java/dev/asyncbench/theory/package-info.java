/** What arithmetic predicts from an experiment, to stand beside what is measured. */
@NullMarked
package dev.asyncbench.theory;

import org.jspecify.annotations.NullMarked;
