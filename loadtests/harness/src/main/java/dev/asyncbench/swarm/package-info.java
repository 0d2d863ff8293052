/** Puts the agents' containers on a Docker Swarm, through the {@code docker} command. */
@NullMarked
package dev.asyncbench.swarm;

import org.jspecify.annotations.NullMarked;
