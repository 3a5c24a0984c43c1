import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/** Reads a subject's examples through the `inkling` command line. */
final class Inkling {
  private static final long SECONDS_PER_RUN = 120;

  /** Inkling gave no reading at all. */
  static final class Failure extends Exception {
    Failure(String message) {
      super(message);
    }
  }

  private final List<String> arguments = new ArrayList<>();
  private final Map<String, Reading> readings = new LinkedHashMap<>();
  private final Path binary;
  private final Path out;
  private final Path err;

  Inkling(Path binary, Path scratch, Subject subject, String start) {
    this.binary = binary;
    out = scratch.resolve("out");
    err = scratch.resolve("err");
    arguments.addAll(List.of("--format", "jsonl", "--start", start));
    arguments.addAll(List.of("--grammar", subject.grammar().orElseThrow().toString()));
    for (Path example : subject.examples()) readings.put(example.toString(), new Reading());
    arguments.addAll(readings.keySet());
  }

  List<Reading> readAll() throws IOException, InterruptedException, Failure {
    run(
        "tokenize",
        (reading, token) ->
            reading.addToken(
                number(token, "start"),
                number(token, "end"),
                field(token, "kind"),
                token.contains(",\"trivia\":true")));
    run(
        "parse",
        (reading, node) ->
            reading.addNode(
                field(node, "rule"),
                number(node, "depth"),
                number(node, "start"),
                number(node, "end")));
    String messages = Subject.read(err);
    readings.forEach((file, reading) -> reading.valid = !messages.contains(file + ":"));
    return List.copyOf(readings.values());
  }

  private void run(String command, BiConsumer<Reading, String> use)
      throws IOException, InterruptedException, Failure {
    List<String> call = new ArrayList<>(List.of(binary.toString(), command));
    call.addAll(arguments);
    Process process =
        new ProcessBuilder(call).redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    if (!process.waitFor(SECONDS_PER_RUN, TimeUnit.SECONDS)) {
      process.destroyForcibly().waitFor();
      throw new Failure(command + " runs out of time");
    }
    if (process.exitValue() > 1) {
      String cause =
          Subject.find("(?m)^(.*(budget|inkling: ).*)", Subject.read(err)).orElse("no message");
      throw new Failure(command + " exits with " + process.exitValue() + ": " + cause);
    }
    Reading only = readings.values().iterator().next();
    try (BufferedReader lines = Files.newBufferedReader(out, StandardCharsets.UTF_8)) {
      for (String line; (line = lines.readLine()) != null; ) {
        use.accept(readings.size() == 1 ? only : readings.get(field(line, "file")), line);
      }
    }
  }

  /** A string field, with its escapes as written. Inside one, every quote is escaped. */
  private static String field(String object, String name) {
    int start = object.indexOf("\"" + name + "\":\"") + name.length() + 4;
    int end = start;
    while (object.charAt(end) != '"') end += object.charAt(end) == '\\' ? 2 : 1;
    return object.substring(start, end);
  }

  private static int number(String object, String name) {
    int start = object.indexOf("\"" + name + "\":") + name.length() + 3;
    int end = start;
    while (Character.isDigit(object.charAt(end))) end++;
    return Integer.parseInt(object, start, end, 10);
  }
}
