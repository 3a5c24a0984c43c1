//! Usage: zig_tokenizer count|time FILE
//! Tokenizes with std.zig.Tokenizer. `count` prints the number of tokens, and `time` prints that and
//! the seconds of the best pass.
const std = @import("std");

const Token = struct { start: u32, end: u32, tag: std.zig.Token.Tag };

/// Reused when full, as Inkling reuses a batch.
var batch: [16384]Token = undefined;

fn tokenize(source: [:0]const u8) usize {
    var tokenizer = std.zig.Tokenizer.init(source);
    var count: usize = 0;
    while (true) : (count += 1) {
        const token = tokenizer.next();
        if (token.tag == .eof) break;
        batch[count % batch.len] = .{
            .start = @intCast(token.loc.start),
            .end = @intCast(token.loc.end),
            .tag = token.tag,
        };
    }
    std.mem.doNotOptimizeAway(&batch);
    return count;
}

fn processorNanoseconds() !u64 {
    const now = try std.posix.clock_gettime(.PROCESS_CPUTIME_ID);
    return @intCast(now.sec * std.time.ns_per_s + now.nsec);
}

pub fn main() !void {
    const allocator = std.heap.page_allocator;
    const arguments = try std.process.argsAlloc(allocator);
    const file = try std.fs.cwd().openFile(arguments[2], .{});
    const source = try allocator.allocSentinel(u8, try file.getEndPos(), 0);
    _ = try file.readAll(source);

    var out = std.fs.File.stdout().writerStreaming(&.{});
    try out.interface.print("{d}\n", .{tokenize(source)});
    if (std.mem.eql(u8, arguments[1], "count")) return;

    var best: u64 = std.math.maxInt(u64);
    for (0..4) |_| {
        const start = try processorNanoseconds();
        std.mem.doNotOptimizeAway(tokenize(source));
        best = @min(best, try processorNanoseconds() - start);
    }
    try out.interface.print("{d}e-9\n", .{best});
}
