/**
 * The built-in services. Each model combines an HTTP server, an interpreter, a client library and,
 * if it blocks, the threads to block on.
 */
@NullMarked
package dev.asyncbench.service;

import org.jspecify.annotations.NullMarked;
