/** The matched services. Each model is a front, a place to run and an interpreter. */
@NullMarked
package dev.asyncbench.service;

import org.jspecify.annotations.NullMarked;
