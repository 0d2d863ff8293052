package dev.asyncbench.theory;

import dev.asyncbench.validity.Bottleneck;

/**
 * The rate at which a service first runs out of something.
 *
 * @param rate requests a second, over all routes
 * @param limit what runs out; a {@code limit} step and a database's pool count as connections
 * @param explanation the division behind the rate, such as "200 threads / 500 ms per request"
 * @deprecated kept for programs that use it; asyncbench uses {@link RateCeiling}
 */
@Deprecated
public record Ceiling(double rate, Bottleneck limit, String explanation) {
  static Ceiling of(RateCeiling ceiling) {
    return new Ceiling(ceiling.rate(), Bottleneck.of(ceiling), ceiling.explanation());
  }
}
