/** Reads a user's traffic curve: rates over time, as spreadsheets and Grafana save them. */
@NullMarked
package dev.asyncbench.traffic;

import org.jspecify.annotations.NullMarked;
