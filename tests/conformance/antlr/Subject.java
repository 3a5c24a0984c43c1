import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One folder of grammars-v4, as its desc.xml and pom.xml describe it. */
record Subject(String name, Optional<Path> grammar, Optional<String> start, List<Path> examples) {
  static List<Subject> findAll(Path root) throws IOException {
    List<Subject> subjects = new ArrayList<>();
    for (Path file : filesBelow(root)) {
      if (file.endsWith("desc.xml")) subjects.add(describe(root, file.getParent()));
    }
    return subjects;
  }

  /** An example is meant to be refused if a list of its errors lies beside it. */
  static boolean isMeantValid(Path example) {
    return Path.of(example + ".errors").toFile().length() == 0;
  }

  static String read(Path file) throws IOException {
    return Files.exists(file) ? new String(Files.readAllBytes(file), StandardCharsets.UTF_8) : "";
  }

  static Optional<String> find(String regex, String text) {
    Matcher matcher = Pattern.compile(regex).matcher(text);
    return matcher.find() ? Optional.of(matcher.group(1).trim()) : Optional.empty();
  }

  private static Subject describe(Path root, Path folder) throws IOException {
    String desc = read(folder.resolve("desc.xml")).replaceAll("(?s)<!--.*?-->", "");
    String pom = read(folder.resolve("pom.xml")).replaceAll("(?s)<!--.*?-->", "");
    Optional<String> name = tag(desc, "grammar-name").or(() -> tag(pom, "grammarName"));
    String inputs = tag(desc, "inputs").or(() -> tag(pom, "exampleFiles")).orElse("examples");
    return new Subject(
        root.relativize(folder).toString(),
        mainGrammar(folder, name),
        tag(desc, "entry-point").or(() -> tag(pom, "entryPoint")),
        examples(folder, inputs));
  }

  private static Optional<String> tag(String xml, String name) {
    return find("<" + name + ">([^<]+)</", xml);
  }

  private static Optional<Path> mainGrammar(Path folder, Optional<String> name) throws IOException {
    List<Path> parsers = new ArrayList<>();
    for (Path file : filesBelow(folder)) {
      if (!file.getParent().equals(folder) || !file.toString().endsWith(".g4")) continue;
      if (find("(?m)^\\s*(lexer)\\s+grammar", read(file)).isEmpty()) parsers.add(file);
    }
    String stem = name.orElse("");
    return parsers.stream()
        .filter(file -> file.endsWith(stem + ".g4") || file.endsWith(stem + "Parser.g4"))
        .findFirst()
        .or(() -> parsers.stream().findFirst());
  }

  /** `inputs` is a folder or a glob. */
  private static List<Path> examples(Path folder, String inputs) throws IOException {
    Path target = folder.resolve(inputs).normalize();
    String glob = Files.isDirectory(target) ? target + "/**" : target.toString();
    PathMatcher matcher =
        FileSystems.getDefault().getPathMatcher("glob:" + glob.replace("**/", "{,**/}"));
    return filesBelow(folder).stream()
        .filter(file -> matcher.matches(file) && !file.toString().matches(".*\\.(errors|tree|trq)"))
        .toList();
  }

  private static List<Path> filesBelow(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }
}
