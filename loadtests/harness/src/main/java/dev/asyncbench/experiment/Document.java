package dev.asyncbench.experiment;

import java.nio.file.Path;
import java.util.List;

/**
 * A YAML or JSON file that is being read, and the mistakes found in it so far. Read what you need
 * from {@link #root}, then call {@link #throwIfMistaken} before you use any of it.
 */
public final class Document {
  private final Path file;
  private final boolean overridden;
  private final Mistakes mistakes = new Mistakes();
  private final Node root;

  private Document(Path file, List<String> overrides) {
    this.file = file;
    this.overridden = !overrides.isEmpty();
    String text = TextFile.readExactly(file, Limits.EXPERIMENT_BYTES);
    Yaml yaml = YamlParser.parse(text, line -> new Place(file.toString(), line), mistakes);
    if (!(yaml instanceof Yaml.Mapping)) {
      throw new BadInput(
          "%s: the file %s. 'asyncbench init' writes one to start from."
              .formatted(
                  yaml.place(),
                  yaml instanceof Yaml.Nothing ? "is empty" : "has no keys, such as 'services:'"));
    }
    for (String override : overrides) {
      yaml = Overrides.apply(yaml, override, mistakes);
    }
    this.root = new Node(this, "", yaml.place(), yaml);
  }

  /**
   * Throws {@link BadInput} at once only if the file cannot be read as YAML at all.
   *
   * @param overrides each {@code KEY=VALUE}, as given to {@code --set}
   */
  public static Document read(Path file, List<String> overrides) {
    return new Document(file, overrides);
  }

  public Path file() {
    return file;
  }

  public Node root() {
    return root;
  }

  /** Throws one {@link BadInput} that lists every mistake, in the order of the lines. */
  public void throwIfMistaken() {
    mistakes.throwIfAny();
  }

  boolean overridden() {
    return overridden;
  }

  Mistakes mistakes() {
    return mistakes;
  }
}
