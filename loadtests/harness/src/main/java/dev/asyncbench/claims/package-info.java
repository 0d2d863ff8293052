/** Claims: statements with a criterion and a control, and the verdicts that stored runs give. */
@NullMarked
package dev.asyncbench.claims;

import org.jspecify.annotations.NullMarked;
