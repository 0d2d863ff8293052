/** Puts an analysis into words, tables and charts. The same run always gives the same bytes. */
@NullMarked
package dev.asyncbench.report;

import org.jspecify.annotations.NullMarked;
