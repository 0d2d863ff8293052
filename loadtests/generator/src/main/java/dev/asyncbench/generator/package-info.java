/** Sends load through Gatling, and times each request from the moment that it was due. */
@NullMarked
package dev.asyncbench.generator;

import org.jspecify.annotations.NullMarked;
