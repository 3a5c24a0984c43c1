"""Prints the primes below a limit."""

import sys


def primes(limit: int) -> list[int]:
    is_prime = [True] * limit
    for number in range(2, limit):
        if not is_prime[number]:
            continue
        # Smaller multiples have a smaller factor.
        for multiple in range(number**2,
                              limit, number):
            is_prime[multiple] = False
    return [n for n in range(2, limit) if is_prime[n]]


if __name__ == '__main__':
    größe = int(sys.argv[1]) if len(sys.argv) > 1 \
        else 1_000
    found = primes(größe)
    print(f"{len(found)} primes, {len(found) / größe * 1e2:.1f}% of all")
