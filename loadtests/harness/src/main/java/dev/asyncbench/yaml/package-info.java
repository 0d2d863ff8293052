/** YAML values that know their file and line: parsing, {@code --set} overrides, and writing. */
@NullMarked
package dev.asyncbench.yaml;

import org.jspecify.annotations.NullMarked;
