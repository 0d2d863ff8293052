package dev.asyncbench.service;

import dev.asyncbench.service.front.Front;
import dev.asyncbench.service.steps.Engine;

/** An assembled model. */
record Server(Front front, Engine engine) {}
