package dev.asyncbench.report;

import dev.asyncbench.analysis.Decision;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.analysis.Results;
import dev.asyncbench.experiment.Expectation;
import dev.asyncbench.experiment.Experiment;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/**
 * {@code expectations.xml}: a test case for each expectation at each level, and one for validity,
 * so that a pipeline is red whenever the exit status is.
 */
final class JunitXml {
  /** What the JUnit format makes of a case, and the element that says so. */
  private enum State {
    PASSED,
    FAILURE,
    ERROR,
    SKIPPED
  }

  private record Case(String name, State state, String message) {}

  /** Characters that XML 1.0 cannot hold, even escaped. */
  private static final Pattern FORBIDDEN = Pattern.compile("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]");

  /** Some readers require a time. A case only judges stored data, and so has none of its own. */
  private static final String NO_TIME = "0";

  private JunitXml() {}

  static String render(Results results) {
    var text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      write(xml, clean(results.experiment().name()), cases(results));
      xml.close();
    } catch (XMLStreamException cannotHappenInMemory) {
      throw new IllegalStateException(cannotHappenInMemory);
    }
    return text + "\n";
  }

  private static List<Case> cases(Results results) {
    Experiment experiment = results.experiment();
    boolean quick = results.run().environment().quick();
    List<Case> cases = new ArrayList<>();
    for (Expectation expectation : experiment.expectations()) {
      for (Decision decision : results.decide(expectation)) {
        String name = DecisionWords.expected(experiment.load(), decision);
        State state = decision.outcome() == Outcome.HOLDS ? State.PASSED : State.FAILURE;
        String message =
            DecisionWords.outcome(decision.outcome()) + ": " + DecisionWords.found(decision);
        cases.add(
            quick ? new Case(name, State.SKIPPED, "a quick run") : new Case(name, state, message));
      }
    }
    String invalid =
        results.totals().stream()
            .filter(point -> !point.valid())
            .map(
                point ->
                    Words.place(experiment.load(), point) + ": " + Words.kinds(point.problems()))
            .collect(Collectors.joining("; "));
    cases.add(
        new Case("every point is valid", results.allValid() ? State.PASSED : State.ERROR, invalid));
    if (!results.complete()) {
      cases.add(new Case("the run is complete", State.ERROR, "some trials did not run"));
    }
    return cases;
  }

  private static void write(XMLStreamWriter xml, String suite, List<Case> cases)
      throws XMLStreamException {
    xml.writeStartDocument("UTF-8", "1.0");
    xml.writeCharacters("\n");
    xml.writeStartElement("testsuite");
    xml.writeAttribute("name", suite);
    xml.writeAttribute("tests", Integer.toString(cases.size()));
    xml.writeAttribute("failures", count(cases, State.FAILURE));
    xml.writeAttribute("errors", count(cases, State.ERROR));
    xml.writeAttribute("skipped", count(cases, State.SKIPPED));
    xml.writeAttribute("time", NO_TIME);
    for (Case each : cases) {
      xml.writeCharacters("\n  ");
      xml.writeStartElement("testcase");
      xml.writeAttribute("classname", "asyncbench." + suite);
      xml.writeAttribute("name", clean(each.name()));
      xml.writeAttribute("time", NO_TIME);
      if (each.state() == State.PASSED) {
        xml.writeStartElement("system-out");
      } else {
        xml.writeStartElement(each.state().name().toLowerCase(Locale.ROOT));
        xml.writeAttribute("message", clean(each.message()));
      }
      xml.writeCharacters(clean(each.message()));
      xml.writeEndElement();
      xml.writeEndElement();
    }
    xml.writeCharacters("\n");
    xml.writeEndDocument();
  }

  private static String count(List<Case> cases, State state) {
    return Long.toString(cases.stream().filter(each -> each.state() == state).count());
  }

  private static String clean(String text) {
    return FORBIDDEN.matcher(text).replaceAll(" ");
  }
}
