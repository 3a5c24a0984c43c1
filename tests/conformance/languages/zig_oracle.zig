//! Usage: zig_oracle tokens|verdict FILE...
//! Prints a line for each file. `tokens`: the start and end of each token, and 1 if it is invalid or
//! else 0. `verdict`: the number of errors that Zig's parser finds.
const std = @import("std");

pub fn main() !void {
    const arguments = try std.process.argsAlloc(std.heap.page_allocator);
    var arena = std.heap.ArenaAllocator.init(std.heap.page_allocator);
    var buffer: [65536]u8 = undefined;
    var writer = std.fs.File.stdout().writerStreaming(&buffer);
    const out = &writer.interface;

    for (arguments[2..]) |path| {
        defer _ = arena.reset(.retain_capacity);
        const file = try std.fs.cwd().openFile(path, .{});
        defer file.close();
        const source = try arena.allocator().allocSentinel(u8, try file.getEndPos(), 0);
        _ = try file.readAll(source);

        if (std.mem.eql(u8, arguments[1], "verdict")) {
            const tree = try std.zig.Ast.parse(arena.allocator(), source, .zig);
            try out.print("{d}\n", .{tree.errors.len});
            continue;
        }
        var tokenizer = std.zig.Tokenizer.init(source);
        while (true) {
            const token = tokenizer.next();
            if (token.tag == .eof) break;
            const invalid = token.tag == .invalid or token.tag == .invalid_periodasterisks;
            try out.print("{d} {d} {d} ", .{ token.loc.start, token.loc.end, @intFromBool(invalid) });
        }
        try out.writeByte('\n');
    }
    try out.flush();
}
