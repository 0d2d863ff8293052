package dev.asyncbench.theory;

import dev.asyncbench.validity.Bottleneck;

/**
 * The rate at which a service first runs out of something.
 *
 * @param rate requests a second, over all routes
 * @param limit what runs out; a {@code limit} step and a database's pool count as connections
 * @param explanation the division behind the rate, such as "200 threads / 500 ms a request"
 */
public record Ceiling(double rate, Bottleneck limit, String explanation) {}
