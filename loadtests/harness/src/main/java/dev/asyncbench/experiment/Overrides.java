package dev.asyncbench.experiment;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Applies {@code --set KEY=VALUE}. It copies what it changes, since an alias may share it. */
final class Overrides {
  /** Under these, a key is a name of the user's, so a misspelt one would pass for a new entry. */
  private static final Set<String> NAMED = Set.of("backends", "services", "routes");

  private final Place place;
  private final Yaml value;

  private Overrides(Place place, Yaml value) {
    this.place = place;
    this.value = value;
  }

  static Yaml apply(Yaml root, String override, Mistakes mistakes) {
    int equals = override.indexOf('=');
    String key = equals < 0 ? override : override.substring(0, equals).strip();
    var place = new Place("--set " + Words.safe(key), 0);
    if (equals < 0 || key.isEmpty() || key.split("\\.", -1).length > Limits.YAML_DEPTH) {
      mistakes.add(place, "this is not KEY=VALUE. Write it like --set load.duration=5s.");
      return root;
    }
    try {
      Yaml value = YamlParser.parse(override.substring(equals + 1), _ -> place, mistakes);
      return new Overrides(place, value).set(root, "", key);
    } catch (BadInput e) {
      mistakes.add(place, String.valueOf(e.getMessage()).replace(place + ": ", ""));
      return root;
    }
  }

  private Yaml set(Yaml parent, String parentKey, String path) {
    if (parent instanceof Yaml.Items list) {
      return setItem(list, path);
    }
    Map<String, Yaml.Entry> entries = new LinkedHashMap<>();
    if (parent instanceof Yaml.Mapping mapping) {
      entries.putAll(mapping.entries());
    }
    String key = firstKey(path, entries.keySet());
    Yaml.Entry old = entries.get(key);
    boolean last = key.equals(path);
    boolean removes = last && value instanceof Yaml.Nothing;
    if (old == null && (removes || (!last && NAMED.contains(parentKey)))) {
      throw new BadInput(
          "the file has no %s there. %s"
              .formatted(Words.quote(key), Words.suggest(key, entries.keySet())));
    }
    if (removes) {
      entries.remove(key);
    } else if (last) {
      entries.put(key, new Yaml.Entry(place, value));
    } else {
      Yaml.Entry inner = old == null ? new Yaml.Entry(place, new Yaml.Nothing(place)) : old;
      entries.put(
          key,
          new Yaml.Entry(inner.place(), set(inner.value(), key, path.substring(key.length() + 1))));
    }
    return new Yaml.Mapping(parent instanceof Yaml.Mapping ? parent.place() : place, entries);
  }

  private Yaml setItem(Yaml.Items list, String path) {
    String key = firstKey(path, Set.of());
    List<Yaml> items = new ArrayList<>(list.items());
    if (!key.matches("\\d{1,6}") || Integer.parseInt(key) >= items.size()) {
      throw new BadInput(
          "%s is not a position in this list of %s. Count from 0, or set the whole list."
              .formatted(Words.quote(key), items.size()));
    }
    int index = Integer.parseInt(key);
    if (!key.equals(path)) {
      items.set(index, set(items.get(index), key, path.substring(key.length() + 1)));
    } else if (value instanceof Yaml.Nothing) {
      items.remove(index);
    } else {
      items.set(index, value);
    }
    return new Yaml.Items(list.place(), items);
  }

  /** A name may hold dots, so the longest key that is already there wins. */
  private static String firstKey(String path, Set<String> present) {
    return present.stream()
        .filter(key -> path.equals(key) || path.startsWith(key + "."))
        .max(Comparator.comparingInt(String::length))
        .orElseGet(() -> path.split("\\.", 2)[0]);
  }
}
