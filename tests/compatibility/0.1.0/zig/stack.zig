//! A stack of fixed capacity.
const std = @import("std");

pub const Error = error{ Full, Empty };

const Order = enum(u8) { oldest_first, newest_first };

/// Holds up to `capacity` values of type `T`.
pub fn Stack(comptime T: type, comptime capacity: usize) type {
    return struct {
        items: [capacity]T = undefined,
        len: usize = 0,

        const Self = @This();

        pub fn push(self: *Self, item: T) Error!void {
            if (self.len == capacity) return error.Full;
            self.items[self.len] = item;
            self.len += 1;
        }

        pub fn pop(self: *Self) ?T {
            if (self.len == 0) return null;
            self.len -= 1;
            return self.items[self.len];
        }

        pub fn at(self: Self, index: usize, order: Order) T {
            return switch (order) {
                .oldest_first => self.items[index],
                .newest_first => self.items[self.len - 1 - index],
            };
        }
    };
}

const usage =
    \\Pushes three letters,
    \\then pops them.
;

pub fn main() !void {
    var stack: Stack(u8, 0x10) = .{};
    for ([_]u8{ 'z', 'i', 'g' }) |letter| try stack.push(letter);
    std.debug.print("{s}\n", .{usage});
    // The letters come back in reverse.
    while (stack.pop()) |letter| {
        std.debug.print("{c}\n", .{letter});
    }
}

test "the newest item is on top" {
    var stack: Stack(f32, 2) = .{};
    try stack.push(1.5e3);
    try std.testing.expectEqual(1500, stack.at(0, .newest_first));
}
