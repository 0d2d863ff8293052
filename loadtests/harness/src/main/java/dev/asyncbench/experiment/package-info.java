/** What an experiment asks for, and how its file is read and written. */
@NullMarked
package dev.asyncbench.experiment;

import org.jspecify.annotations.NullMarked;
