package dev.asyncbench.report;

import java.util.List;

/**
 * A document of plain text, tables and charts, which {@link Html} and {@link Markdown} lay out.
 *
 * @param subtitle a line under the title; may be empty
 */
public record Page(String title, String subtitle, List<Section> sections) {
  /** A titled part. The first is shown as the page's lead. */
  public record Section(String title, List<Block> blocks) {}
}
