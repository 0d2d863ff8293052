/** Records where a service spends its time, in a trial that feeds no figure. */
@NullMarked
package dev.asyncbench.profile;

import org.jspecify.annotations.NullMarked;
