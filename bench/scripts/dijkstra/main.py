"""The sum of the shortest distances from one node of a made-up graph, which has N nodes with six edges each."""

import heapq
import sys

UNREACHED = 2**63 - 1


def main() -> None:
    count = int(sys.stdin.readline())
    seed = 1

    def random() -> int:
        nonlocal seed
        seed = seed * 48271 % 2147483647
        return seed

    graph = [[(random() % count, random() % 100 + 1) for _ in range(6)] for _ in range(count)]

    best = [0] + [UNREACHED] * (count - 1)
    heap = [(0, 0)]
    while heap:
        distance, node = heapq.heappop(heap)
        if distance == best[node]:
            for neighbour, length in graph[node]:
                total = distance + length
                if total < best[neighbour]:
                    best[neighbour] = total
                    heapq.heappush(heap, (total, neighbour))
    print(sum(distance for distance in best if distance < UNREACHED))


main()
