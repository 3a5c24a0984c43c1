import java.io.Serializable;
import java.util.ArrayList;

/** What one tool made of one example. */
final class Reading implements Serializable {
  private static final long serialVersionUID = 1;

  boolean valid = true;
  /** "start-end kind", in bytes: the tokens that the parser sees. */
  final ArrayList<String> tokens = new ArrayList<>();
  /** The same for the others. ANTLR does not report those that it skips. */
  final ArrayList<String> trivia = new ArrayList<>();
  /** "rule depth start-end" in pre-order, from a node's first token to its last. */
  final ArrayList<String> nodes = new ArrayList<>();

  void addToken(int start, int end, String kind, boolean isTrivia) {
    (isTrivia ? trivia : tokens).add(start + "-" + end + " " + kind);
  }

  void addNode(String rule, int depth, int start, int end) {
    nodes.add(rule + " " + depth + (start < end ? " " + start + "-" + end : " empty"));
  }
}
