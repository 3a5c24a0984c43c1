// Usage: GeneratedTimer GRAMMAR START_RULE FILE...
// Prints two times in seconds for the classes GRAMMARLexer and GRAMMARParser that ANTLR generated:
// their first pass over the files, and their best once warm. A pass includes tokenizing and
// building the trees, and not loading the two classes.
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.TokenStream;

public class GeneratedTimer {
  // Only this thread's processor time counts: not the compiler's, nor the collector's.
  static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  static final int MOST_PASSES = 100;
  static final double ENOUGH_SECONDS = 5;

  static double timePass(Class<?> lexers, Class<?> parsers, String rule, List<String> texts)
      throws Exception {
    long start = THREADS.getCurrentThreadCpuTime();
    for (String text : texts) {
      Lexer lexer =
          (Lexer) lexers.getConstructor(CharStream.class).newInstance(CharStreams.fromString(text));
      Parser parser =
          (Parser)
              parsers.getConstructor(TokenStream.class).newInstance(new CommonTokenStream(lexer));
      parsers.getMethod(rule).invoke(parser);
      if (parser.getNumberOfSyntaxErrors() > 0) throw new IllegalStateException("a syntax error");
    }
    return (THREADS.getCurrentThreadCpuTime() - start) * 1e-9;
  }

  public static void main(String[] arguments) throws Exception {
    Class<?> lexers = Class.forName(arguments[0] + "Lexer");
    Class<?> parsers = Class.forName(arguments[0] + "Parser");
    List<String> texts = new ArrayList<>();
    for (int i = 2; i < arguments.length; ++i) texts.add(Files.readString(Path.of(arguments[i])));

    System.out.println(timePass(lexers, parsers, arguments[1], texts));
    double best = Double.MAX_VALUE;
    double total = 0;
    for (int pass = 0; pass < MOST_PASSES && (pass < 2 || total < ENOUGH_SECONDS); ++pass) {
      double seconds = timePass(lexers, parsers, arguments[1], texts);
      best = Math.min(best, seconds);
      total += seconds;
    }
    System.out.println(best);
  }
}
