package dev.asyncbench.claims;

import java.util.Map;

/**
 * What a claim's file says for its readers. None of it bears on the verdict.
 *
 * @param title the claim as people say it; may be empty
 * @param headline whether it is in the short set
 * @param advice a sentence for each verdict that the file foresees
 * @param byConstruction what the test could not have shown otherwise; may be empty
 * @param differs why this runtime behaves unlike the other; may be empty
 */
public record Wording(
    String title,
    boolean headline,
    Map<Verdict, String> advice,
    String byConstruction,
    String differs) {
  static final Wording NONE = new Wording("", false, Map.of(), "", "");
}
