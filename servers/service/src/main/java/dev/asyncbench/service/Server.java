package dev.asyncbench.service;

import dev.asyncbench.service.front.Front;
import dev.asyncbench.service.steps.Engine;

/** A running model: its HTTP server, and what runs its requests' steps. */
record Server(Front front, Engine engine) {}
