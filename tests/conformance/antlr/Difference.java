import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Where Inkling's reading of an example first departs from ANTLR's. */
final class Difference {
  static Optional<String> between(Reading theirs, Reading ours, byte[] example) {
    if (theirs.valid != ours.valid) {
      return Optional.of(theirs.valid ? "verdict: refused" : "verdict: accepted");
    }
    if (!theirs.valid) return Optional.empty();
    return inLists("token", theirs.tokens, ours.tokens)
        .or(() -> inTrivia(theirs.trivia, ours.trivia, example))
        .or(() -> inLists("node", theirs.nodes, ours.nodes));
  }

  /** ANTLR lists hidden tokens but not skipped ones. Inkling lists both, unless they are blank. */
  private static Optional<String> inTrivia(List<String> theirs, List<String> ours, byte[] example) {
    Set<String> listed = new HashSet<>(ours);
    return theirs.stream()
        .filter(token -> !listed.contains(token) && !isBlank(token, example))
        .findFirst()
        .map(token -> "trivia: ANTLR has " + token + ", Inkling nothing");
  }

  private static boolean isBlank(String token, byte[] example) {
    String[] bounds = token.split("[- ]", 3);
    int start = Integer.parseInt(bounds[0]);
    int size = Integer.parseInt(bounds[1]) - start;
    return new String(example, start, size, StandardCharsets.UTF_8).matches("[\\p{Z}\\p{C}]*");
  }

  private static Optional<String> inLists(String what, List<String> theirs, List<String> ours) {
    for (int i = 0; i < Math.max(theirs.size(), ours.size()); i++) {
      String expected = i < theirs.size() ? theirs.get(i) : "nothing";
      String actual = i < ours.size() ? ours.get(i) : "nothing";
      if (!expected.equals(actual)) {
        return Optional.of(what + " " + i + ": ANTLR has " + expected + ", Inkling " + actual);
      }
    }
    return Optional.empty();
  }
}
