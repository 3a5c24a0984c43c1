// Usage: AntlrTimer START_RULE INPUT GRAMMAR [LEXER_GRAMMAR]
// Prints three times in seconds for ANTLR's interpreter: its first load of the grammar, its best
// load, and its best parse once warm. A parse includes tokenizing and building the tree.
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.LexerInterpreter;
import org.antlr.v4.runtime.ParserInterpreter;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.LexerGrammar;

public class AntlrTimer {
  // Only this thread's processor time counts: not the compiler's, nor the collector's.
  static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  static LexerInterpreter lexer;
  static ParserInterpreter parser;

  static void load(String[] arguments) throws Exception {
    // The lexer grammar is handed over, so no .tokens file must be looked for.
    String text = Files.readString(Path.of(arguments[2])).replaceFirst("tokenVocab[^;]*;", "");
    LexerGrammar tokens =
        arguments.length > 3 ? (LexerGrammar) new Tool().loadGrammar(arguments[3]) : null;
    Grammar grammar = tokens == null ? new Grammar(text) : new Grammar(text, tokens);
    lexer = (tokens == null ? grammar : tokens).createLexerInterpreter(CharStreams.fromString(""));
    parser = grammar.createParserInterpreter(new CommonTokenStream(lexer));
  }

  // The same interpreters serve every pass, so their caches stay warm.
  static void parse(String text, String rule) {
    lexer.setInputStream(CharStreams.fromString(text));
    parser.setTokenStream(new CommonTokenStream(lexer));
    parser.parse(parser.getRuleIndex(rule));
    if (parser.getNumberOfSyntaxErrors() > 0) throw new IllegalStateException("a syntax error");
  }

  interface Work {
    void run() throws Exception;
  }

  static double bestOf(int passes, Work work) throws Exception {
    long best = Long.MAX_VALUE;
    for (int pass = 0; pass < passes; ++pass) {
      long start = THREADS.getCurrentThreadCpuTime();
      work.run();
      best = Math.min(best, THREADS.getCurrentThreadCpuTime() - start);
    }
    return best * 1e-9;
  }

  public static void main(String[] arguments) throws Exception {
    String text = Files.readString(Path.of(arguments[1]));
    System.out.println(bestOf(1, () -> load(arguments)));
    System.out.println(bestOf(8, () -> load(arguments)));
    System.out.println(bestOf(12, () -> parse(text, arguments[0])));
  }
}
