import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.antlr.runtime.RecognitionException;
import org.antlr.v4.misc.CharSupport;
import org.antlr.v4.parse.ANTLRParser;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.LexerInterpreter;
import org.antlr.v4.runtime.ParserInterpreter;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.Vocabulary;
import org.antlr.v4.tool.ANTLRMessage;
import org.antlr.v4.tool.ANTLRToolListener;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.LexerGrammar;
import org.antlr.v4.tool.Rule;
import org.antlr.v4.tool.ast.GrammarAST;

/** Reads a subject's examples with ANTLR's own interpreter. */
final class Oracle {
  private static final long SECONDS_PER_GRAMMAR = 180;

  /** `readings` has one for each example, unless `excluded` says why the subject does not count. */
  record Answer(String excluded, String start, ArrayList<Reading> readings)
      implements Serializable {}

  private static final class Excluded extends RuntimeException {
    Excluded(String reason) {
      super(reason);
    }
  }

  private static final ANTLRToolListener REFUSE_ON_ERROR =
      new ANTLRToolListener() {
        public void info(String message) {}

        public void warning(ANTLRMessage message) {}

        public void error(ANTLRMessage message) {
          throw new Excluded("ANTLR refuses the grammar");
        }
      };

  private final long deadline = System.nanoTime() + SECONDS_PER_GRAMMAR * 1_000_000_000L;
  private Grammar parser;
  private Grammar lexer;
  // One of each serves all of a grammar's examples, so that their caches stay warm.
  private LexerInterpreter scanner;
  private ParserInterpreter interpreter;

  static Answer ask(Subject subject) throws IOException, RecognitionException {
    try {
      return new Oracle().readAll(subject);
    } catch (Excluded excluded) {
      return new Answer(excluded.getMessage(), null, null);
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError failure) {
      return new Answer("ANTLR fails with " + failure.getClass().getSimpleName(), null, null);
    }
  }

  private Answer readAll(Subject subject) throws IOException, RecognitionException {
    load(subject.grammar().orElseThrow(() -> new Excluded("no parser grammar")));
    if (hasCode(parser) || hasCode(lexer)) throw new Excluded("embedded code");
    if (subject.examples().isEmpty()) throw new Excluded("no examples");
    Rule start = subject.start().map(parser::getRule).orElseGet(this::firstRuleWithEof);
    ArrayList<Reading> readings = new ArrayList<>();
    for (Path example : subject.examples()) {
      Reading reading = read(Files.readAllBytes(example), start);
      if (reading.valid != Subject.isMeantValid(example)) {
        throw new Excluded("ANTLR's verdict is not the one meant");
      }
      readings.add(reading);
    }
    return new Answer(null, start.name, readings);
  }

  private void load(Path file) throws IOException, RecognitionException {
    String text = Subject.read(file);
    Optional<String> vocabulary = Subject.find("(?m)^[^/\\n]*tokenVocab\\s*=\\s*'?(\\w+)", text);
    if (vocabulary.isPresent()) {
      Path lexerFile = file.resolveSibling(vocabulary.get() + ".g4");
      lexer = new LexerGrammar(lexerFile.toString(), Subject.read(lexerFile), REFUSE_ON_ERROR);
    }
    parser =
        new Grammar(file.toString(), text, lexer, REFUSE_ON_ERROR) {
          @Override
          public void importTokensFromTokensFile() {}
        };
    if (parser.getImplicitLexer() != null) lexer = parser.getImplicitLexer();
  }

  /** The file is parsed again, because loading adds code of ANTLR's own for left recursion. */
  private static boolean hasCode(Grammar grammar) {
    GrammarAST tree = grammar.tool.parseGrammar(grammar.fileName);
    List<Grammar> imports = grammar.getImportedGrammars();
    return !tree.getNodesWithType(ANTLRParser.ACTION).isEmpty()
        || !tree.getNodesWithType(ANTLRParser.SEMPRED).isEmpty()
        || (imports != null && imports.stream().anyMatch(Oracle::hasCode));
  }

  private Rule firstRuleWithEof() {
    return parser.rules.values().stream()
        .filter(rule -> rule.ast.toStringTree().matches("(?s).*[ (]EOF[ )].*"))
        .findFirst()
        .orElse(parser.getRule(0));
  }

  private Reading read(byte[] bytes, Rule start) {
    Reading reading = new Reading();
    BaseErrorListener listener =
        new BaseErrorListener() {
          @Override
          public void syntaxError(
              Recognizer<?, ?> recognizer,
              Object symbol,
              int line,
              int column,
              String message,
              org.antlr.v4.runtime.RecognitionException cause) {
            reading.valid = false;
          }
        };
    List<Integer> offsets = new ArrayList<>();
    CharStream text = CharStreams.fromString(decode(bytes, offsets));
    if (scanner == null) scanner = lexer.createLexerInterpreter(text);
    scanner.setInputStream(text);
    scanner.removeErrorListeners();
    scanner.addErrorListener(listener);
    CommonTokenStream tokens =
        new CommonTokenStream(scanner) {
          @Override
          protected boolean sync(int index) {
            if (System.nanoTime() > deadline) throw new Excluded("ANTLR runs out of time");
            return super.sync(index);
          }
        };
    tokens.fill();
    ParserRuleContext tree = parse(tokens, start, listener);
    if (!reading.valid) return reading;
    for (Token token : tokens.getTokens()) {
      if (token.getType() == Token.EOF) continue;
      reading.addToken(
          offsets.get(token.getStartIndex()),
          offsets.get(token.getStopIndex() + 1),
          kindOf(token, scanner.getVocabulary()),
          token.getChannel() != Token.DEFAULT_CHANNEL);
    }
    addNodes(tree, 0, offsets, reading);
    return reading;
  }

  private ParserRuleContext parse(TokenStream tokens, Rule start, BaseErrorListener listener) {
    if (interpreter == null) interpreter = parser.createParserInterpreter(tokens);
    interpreter.setTokenStream(tokens);
    interpreter.removeErrorListeners();
    interpreter.addErrorListener(listener);
    return interpreter.parse(start.index);
  }

  /** The kind of a literal that no rule names is its text, spelled as in Inkling's JSON. */
  private static String kindOf(Token token, Vocabulary vocabulary) {
    String name = vocabulary.getSymbolicName(token.getType());
    if (name != null && !name.startsWith("T__")) return name;
    String literal = vocabulary.getLiteralName(token.getType());
    StringBuilder json = new StringBuilder();
    for (char c : CharSupport.getStringFromGrammarStringLiteral(literal).toCharArray()) {
      int escape = "\"\\\n\r\t".indexOf(c);
      if (escape >= 0) {
        json.append('\\').append("\"\\nrt".charAt(escape));
      } else {
        json.append(Character.isISOControl(c) ? String.format("\\u%04X", (int) c) : c);
      }
    }
    return json.toString();
  }

  private void addNodes(ParserRuleContext node, int depth, List<Integer> offsets, Reading reading) {
    Token first = node.getStart();
    Token last = node.getStop();
    if (last != null && last.getType() == Token.EOF) last = interpreter.getTokenStream().LT(-1);
    int start = offsets.get(first.getStartIndex());
    boolean isEmpty = last == null || last.getTokenIndex() < first.getTokenIndex();
    int end = isEmpty ? start : offsets.get(last.getStopIndex() + 1);
    reading.addNode(parser.getRule(node.getRuleIndex()).name, depth, start, end);
    for (ParserRuleContext child : node.getRuleContexts(ParserRuleContext.class)) {
      addNodes(child, depth + 1, offsets, reading);
    }
  }

  /** Notes where each character starts. A byte that is not UTF-8 is one U+FFFD. */
  private static String decode(byte[] bytes, List<Integer> offsets) {
    StringBuilder text = new StringBuilder();
    for (int at = 0; at < bytes.length; ) {
      offsets.add(at);
      int lead = bytes[at] & 0xFF;
      int wanted = lead < 0xC2 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
      int size = Math.min(wanted, bytes.length - at);
      String character = new String(bytes, at, size, StandardCharsets.UTF_8);
      boolean isBroken =
          !Arrays.equals(
              character.getBytes(StandardCharsets.UTF_8), Arrays.copyOfRange(bytes, at, at + size));
      text.append(isBroken ? "\uFFFD" : character);
      at += isBroken ? 1 : size;
    }
    offsets.add(bytes.length);
    return text.toString();
  }
}
