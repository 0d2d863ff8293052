/** Judges from raw data whether the service, and nothing else, shaped a measurement. */
@NullMarked
package dev.asyncbench.validity;

import org.jspecify.annotations.NullMarked;
