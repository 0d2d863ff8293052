/** The slow backend: HTTP servers whose delays hold no thread, and embedded PostgreSQL. */
@NullMarked
package dev.asyncbench.backend;

import org.jspecify.annotations.NullMarked;
