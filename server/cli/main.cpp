// The arguments of `inkling`, and the only file that knows CLI11.
#include <CLI/CLI.hpp>
#include <map>

#include "server/cli/choose_language.h"
#include "server/cli/commands.h"
#include "server/cli/export.h"
#include "server/cli/jobs.h"
#include "server/cli/wildcards.h"
#include "server/system/process.h"
#include "server/system/serve.h"

namespace inkling::cli {
namespace {

constexpr const char* kOverview =
    "A language server for grammar-defined languages: one grammar file, and an editor has\n"
    "colours, errors and live hints. With no command, it serves LSP on stdio.\n";

constexpr const char* kOverviewExamples = R"(Examples:
  inkling init todo                           Start a language: todo.inkling and a sample
  inkling highlight example.todo              The file's name picks the grammar
  inkling check todo.inkling *.todo           Errors in a grammar and in its documents
  inkling parse --grammar JSON.g4 data.json   An ANTLR 4 grammar, unchanged

Exit codes: 0; 1 if the input has an error, or format --check would change it; 2 for a
bad call, a file that cannot be read or written, or a grammar that cannot be used.)";

// Shows an option's value, and not CLI11's notes on what it requires or excludes.
class PlainHelp : public CLI::Formatter {
 public:
  std::string make_option_opts(const CLI::Option* option) const override {
    const std::string value = option->get_type_size() == 0 ? "" : option->get_type_name();
    return value.empty() ? "" : " " + value;
  }
};

class Arguments {
 public:
  Arguments() {
    app_.formatter(std::make_shared<PlainHelp>());
    app_.set_version_flag("--version", "inkling " INKLING_VERSION, "Print the version");
    app_.require_subcommand(0, 1);
    // On Windows, CLI11 would take the path `/src/a.todo` for an option.
    app_.allow_windows_style_options(false);
    app_.get_formatter()->label("Subcommands", "Commands");
    app_.get_formatter()->label("SUBCOMMAND", "COMMAND");
    // Editors pass the server's flags with no command before them.
    for (CLI::Option* option : add_serve_options(app_)) option->group("");
    add_serve();
    add_tokenize();
    add_highlight();
    add_check();
    add_formatter();
    add_parse();
    add_explain();
    add_names();
    add_test();
    add_languages();
    add_init();
    add_export();
    app_.footer(kOverviewExamples);
  }

  int run(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& request) {
      return app_.exit(request);
    } catch (const CLI::ParseError& error) {
      const std::vector<CLI::App*> named = app_.get_subcommands();
      if (named.empty() && argc > 1 && argv[1][0] != '-') {
        throw Refusal(std::string(argv[1]) + " is not a command. There are " + command_names());
      }
      const std::string command = named.empty() ? "" : named.front()->get_name() + " ";
      throw Refusal(std::string(error.what()) + ". See `inkling " + command + "--help`");
    }
    if (!command_) return start_server();
    if (serve_.grammars.size() > 1) throw Refusal("only `serve` takes --grammar more than once");
    if (!serve_.grammars.empty()) options_.grammar = serve_.grammars.front();
    options_.start_rule = serve_.start_rule;
    options_.files = expand_wildcards(options_.files);
    return static_cast<int>(command_(options_));
  }

 private:
  using Command = std::function<Exit(const Options&)>;

  std::string command_names() const {
    std::string names;
    for (const CLI::App* command : app_.get_subcommands({})) {
      names.append(names.empty() ? "" : ", ").append(command->get_name());
    }
    return names;
  }

  int start_server() {
    for (std::string& grammar : serve_.grammars) grammar = given_grammar_path(grammar);
    if (!serve_.port && !serve_.pipe && !serve_.listen && is_terminal(Stream::kIn)) {
      write_to(Stream::kErr,
               "inkling: waiting for an editor's messages on standard input. Press Ctrl-C to "
               "leave, and see `inkling --help` for the commands.\n");
    }
    return serve(serve_);
  }

  CLI::App& add_command(const char* name, const char* summary, const char* examples,
                        Command command) {
    CLI::App& app = *app_.add_subcommand(name, summary)->group("Commands");
    app.footer(std::string("Examples:\n") + examples);
    app.callback([this, command = std::move(command)] { command_ = command; });
    return app;
  }

  CLI::Option* add_grammar(CLI::App& app, const char* help) {
    const auto add = [this](const std::vector<std::string>& values) {
      serve_.grammars.insert(serve_.grammars.end(), values.begin(), values.end());
    };
    return app.add_option_function<std::vector<std::string>>("-g,--grammar", add, help)
        ->type_name("G")
        ->allow_extra_args(false);
  }

  CLI::Option* add_start(CLI::App& app) {
    return app.add_option("--start", serve_.start_rule, "Start at this syntax rule")
        ->type_name("RULE");
  }

  CLI::Option* add_inputs(CLI::App& app) {
    add_grammar(app, "A .inkling or .g4 file, or a language's name. Default: by the file's name");
    add_start(app);
    return app.add_option("FILE", options_.files, "A file, or - for standard input")
        ->type_name("")
        ->required();
  }

  CLI::Option* add_linked_inputs(CLI::App& app) {
    CLI::Option* files = add_inputs(app)->description("A file, a folder, or - for standard input");
    app.add_option("-I,--import-root", options_.import_roots,
                   "Also look for imports here. May repeat")
        ->type_name("FOLDER")
        ->allow_extra_args(false);
    return files;
  }

  void add_skipping(CLI::App& app) {
    app.add_flag("--skip-unclaimed", options_.skips_unclaimed,
                 "Pass over named files that no grammar claims");
  }

  void add_threads(CLI::App& app) {
    app.add_option("-j,--jobs", options_.threads, "Files at a time. Default: one for each core")
        ->check(CLI::Range(1U, 1024U).description(""))
        ->type_name("N");
  }

  CLI::Option* add_format(CLI::App& app, const std::string& usual, const char* help) {
    const auto choose = [this](const std::string& format) { options_.jsonl = format == "jsonl"; };
    return app.add_option_function<std::string>("--format", choose, help)
        ->check(CLI::IsMember({usual, std::string("jsonl")}).description(""))
        ->type_name(usual + "|jsonl");
  }

  void add_colour(CLI::App& app) {
    const auto choose = [this](const std::string& when) {
      options_.colour = when == "always"  ? Colour::kAlways
                        : when == "never" ? Colour::kNever
                                          : Colour::kAuto;
    };
    app.add_option_function<std::string>("--color", choose,
                                         "auto: on a terminal, unless NO_COLOR is set")
        ->check(CLI::IsMember({"auto", "always", "never"}).description(""))
        ->type_name("auto|always|never");
  }

  std::vector<CLI::Option*> add_serve_options(CLI::App& app) {
    std::vector<CLI::Option*> options = {
        app.add_flag("--stdio")->description("Speak on standard input and output (the default)"),
        app.add_option("--socket,--port", serve_.port, "Connect to an editor on 127.0.0.1:N")
            ->type_name("N"),
        app.add_option("--pipe", serve_.pipe, "Connect to an editor on a local socket")
            ->type_name("PATH"),
        app.add_option("--listen", serve_.listen, "Wait for an editor on 127.0.0.1:N")
            ->type_name("N")};
    for (std::size_t i = 0; i < options.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) options[i]->excludes(options[j]);
    }
    options.insert(
        options.end(),
        {add_grammar(app, "A grammar to try before all others. May repeat"), add_start(app),
         app.add_option("--clientProcessId", serve_.client_process_id, "Leave when it dies")
             ->type_name("PID"),
         app.add_option("--log-level", serve_.log_level,
                        "trace, debug, info (the default), warning, error or off")
             ->type_name("LEVEL"),
         app.add_option("--log-file", serve_.log_file, "Log there, not to standard error")
             ->type_name("PATH")});
    return options;
  }

  void add_serve() {
    add_serve_options(add_command("serve", "Serve an editor over LSP",
                                  "  inkling serve --grammar todo.inkling\n"
                                  "  inkling serve --listen 7777 --log-level debug",
                                  nullptr));
  }

  void add_tokenize() {
    CLI::App& app = add_command("tokenize", "List the tokens of files",
                                "  inkling tokenize main.zig\n"
                                "  echo 'let x = 1 i' | inkling tokenize -g fun --format jsonl -\n"
                                "  inkling tokenize --count src/*.py",
                                tokenize);
    add_inputs(app);
    CLI::Option* format = add_format(app, "table", "jsonl: one object a token");
    CLI::Option* modes = app.add_flag("--modes", options_.modes, "Show the mode of each token");
    app.add_flag("--count", options_.count, "Print only the number of tokens")
        ->excludes(format, modes);
    add_threads(app);
  }

  void add_highlight() {
    CLI::App& app = add_command("highlight", "Print a file in colour",
                                "  inkling highlight --color always main.zig | less -R\n"
                                "  inkling highlight --html main.zig > main.html\n"
                                "  inkling highlight --html --fragment main.zig >> post.html\n"
                                "  inkling highlight --css > code.css",
                                [this](const Options& options) {
                                  return css_ ? print_style_sheet(options) : highlight(options);
                                });
    CLI::Option* file = add_inputs(app)->required(false)->expected(1)->allow_extra_args(false);
    add_colour(app);
    CLI::Option* html = app.add_flag("--html", options_.html, "Write a web page");
    app.add_flag("--fragment", options_.fragment, "Only its <pre>, for a page of your own")
        ->needs(html);
    app.add_flag("--css", css_, "Print the style sheet for fragments, and take no file")
        ->excludes(file);
    app.add_option("--class-prefix", options_.class_prefix,
                   "Before each CSS class. Default for fragments and --css: ink-")
        ->type_name("TEXT");
  }

  void add_check() {
    CLI::App& app = add_command("check", "Report the errors in documents and grammars",
                                "  inkling check todo.inkling *.todo\n"
                                "  inkling check -I third_party protos\n"
                                "  inkling check --grammar SQLiteParser.g4 --format jsonl *.sql",
                                check);
    add_linked_inputs(app);
    const std::map<std::string, ProblemFormat> formats = {{"text", ProblemFormat::kText},
                                                          {"jsonl", ProblemFormat::kJsonl},
                                                          {"sarif", ProblemFormat::kSarif},
                                                          {"github", ProblemFormat::kGithub}};
    const auto choose = [this, formats](const std::string& name) {
      options_.problem_format = formats.at(name);
    };
    app.add_option_function<std::string>("--format", choose,
                                         "jsonl: one object an error or warning")
        ->check(CLI::IsMember({"text", "jsonl", "sarif", "github"}).description(""))
        ->type_name("text|jsonl|sarif|github");
    app.add_flag("--warnings-as-errors", options_.warnings_are_errors,
                 "Exit with 1 for a warning too");
    add_skipping(app);
    add_colour(app);
    add_threads(app);
  }

  void add_formatter() {
    CLI::App& app = add_command("format", "Lay out files in place",
                                "  inkling format src todo.inkling\n"
                                "  inkling format --check .\n"
                                "  echo 'let x=1 in x' | inkling format --grammar fun -",
                                format);
    add_inputs(app)->description("A file, a folder, or - for standard input and output");
    app.add_flag("--check", options_.check, "Only list the files that would change");
    app.add_flag("--diff", options_.diff, "Only show the changes, as a unified diff");
    add_skipping(app);
    add_colour(app);
    add_threads(app);
  }

  void add_parse() {
    CLI::App& app = add_command("parse", "Print the syntax tree of files",
                                "  inkling parse data.json\n"
                                "  echo 'f x' | inkling parse --grammar fun --start expr -",
                                parse);
    add_inputs(app);
    add_format(app, "tree", "jsonl: one object a rule node, in pre-order");
    app.add_flag("--kinds", options_.kinds, "Show the kind of each token");
    app.add_flag("--repairs", options_.repairs, "Show what the parser did to get past each error");
    add_colour(app);
    add_threads(app);
  }

  void add_explain() {
    CLI::App& app = add_command("explain", "Say why a place is tokenized and parsed as it is",
                                "  inkling explain main.zig:3:14\n"
                                "  echo 'let x = 1 in x' | inkling explain -g fun -- -:1:11",
                                explain);
    add_grammar(app, "A .inkling or .g4 file, or a language's name. Default: by the file's name");
    add_start(app);
    app.add_option("PLACE", options_.files, "FILE:LINE:COLUMN, counted from 1")
        ->type_name("")
        ->required()
        ->expected(1)
        ->allow_extra_args(false);
    add_format(app, "text", "jsonl: one object");
  }

  void add_names() {
    CLI::App& app = add_command("names", "List the definitions and uses in files",
                                "  inkling names main.lua\n"
                                "  inkling names --format jsonl *.model",
                                names);
    add_linked_inputs(app);
    add_format(app, "table", "jsonl: one object a name, with what it resolves to");
    add_threads(app);
  }

  void add_test() {
    CLI::App& app = add_command("test", "Run a grammar's corpus files and caret comments",
                                "  inkling test\n"
                                "  inkling test --update todo.corpus\n"
                                "  inkling test --coverage tests",
                                test);
    add_linked_inputs(app)->required(false)->description(
        "A .corpus file, a sample with caret comments, or a folder. Default: this one");
    app.add_flag("--update", options_.update, "Rewrite the expectations that fail");
    app.add_flag("--coverage", options_.coverage, "List the alternatives that no test reaches");
    add_colour(app);
    add_threads(app);
  }

  void add_languages() {
    CLI::App& app = add_command("languages", "List the known languages and their grammars",
                                "  inkling languages", languages);
    add_grammar(app, "List this grammar first");
    add_format(app, "table", "jsonl: one object a language");
  }

  void add_init() {
    CLI::App& app = add_command(
        "init", "Write a starter grammar, or attach a .g4 grammar",
        "  inkling init todo\n"
        "  inkling init SQLiteParser.g4 --files '*.sql'",
        [this](const Options& options) { return init(name_, file_patterns_, options.start_rule); });
    app.add_option("NAME", name_, "The new language's name, or a .g4 file")
        ->type_name("")
        ->required();
    app.add_option("--files", file_patterns_, "Its documents. May repeat. Default: *.NAME")
        ->type_name("GLOB")
        ->allow_extra_args(false);
    add_start(app);
  }

  void add_export() {
    CLI::App& app = add_command("export", "Write a language's TextMate grammar, extension or site",
                                "  inkling export textmate todo.inkling > todo.tmLanguage.json\n"
                                "  inkling export vscode todo.inkling -o todo.vsix\n"
                                "  inkling export web todo.inkling -o site",
                                [this](const Options& options) {
                                  export_.start_rule = options.start_rule;
                                  return export_language(export_);
                                });
    app.require_subcommand(0, 1);
    const auto add_kind = [&](const char* name, const char* summary, ExportKind kind) -> CLI::App& {
      CLI::App& command = *app.add_subcommand(name, summary);
      command.callback([this, kind] { export_.kind = kind; });
      command
          .add_option("GRAMMAR", export_.grammar, "A .inkling or .g4 file, or a language's name")
          ->type_name("")
          ->required();
      command.add_flag("--force", export_.force, "Overwrite files");
      command.add_option("--files", export_.file_patterns, "Its documents. May repeat")
          ->type_name("GLOB")
          ->allow_extra_args(false);
      add_start(command);
      return command;
    };
    add_kind("textmate", "Print a TextMate grammar", ExportKind::kTextMate)
        .add_option("-o,--output", export_.output, "Write this file instead")
        ->type_name("FILE");

    const auto add_text = [](CLI::App& command, const char* flag, auto& value, const char* help) {
      return command.add_option(flag, value, help)->type_name("TEXT");
    };
    CLI::App& vscode = add_kind("vscode", "Write a VS Code extension", ExportKind::kVsCode);
    add_text(vscode, "-o,--output", export_.output, "The .vsix")->type_name("FILE")->required();
    add_text(vscode, "--name", export_.name, "Its name and language id. Default: the language's");
    add_text(vscode, "--publisher", export_.publisher, "The first half of its id. Default: local");
    add_text(vscode, "--version", export_.version, "Default: 0.1.0");
    add_text(vscode, "--title", export_.title, "The name that users see");
    add_text(vscode, "--description", export_.description, "One line about it");

    CLI::App& web = add_kind("web", "Write a playground and a reference page", ExportKind::kWeb);
    add_text(web, "-o,--output", export_.output, "The site")->type_name("FOLDER")->required();
    add_text(web, "--title", export_.title, "The name that users see");
    add_text(web, "--example", export_.examples, "A document that it opens with. May repeat")
        ->type_name("FILE")
        ->allow_extra_args(false);
  }

  CLI::App app_{kOverview, "inkling"};
  // Null: serve.
  Command command_;
  Options options_;
  ServeOptions serve_;
  ExportOptions export_;
  bool css_ = false;
  std::string name_;
  std::vector<std::string> file_patterns_;
};

}  // namespace
}  // namespace inkling::cli

int main(int argc, char** argv) {
  namespace cli = inkling::cli;
  try {
    return cli::Arguments().run(argc, argv);
  } catch (const std::exception& failure) {
    inkling::write_to(inkling::Stream::kErr, cli::refusal_line(failure));
    return static_cast<int>(cli::Exit::kCannotRun);
  }
}
