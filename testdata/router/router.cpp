// A student's waveguide router: each net goes along its source's row, then its target's column.
#include <cstdio>
#include <cstdlib>

int main(int argc, char **argv) {
    FILE *input = argc == 3 ? std::fopen(argv[1], "r") : nullptr;
    FILE *output = input ? std::fopen(argv[2], "w") : nullptr;
    if (!output) {
        std::fputs("usage: router INPUT OUTPUT\n", stderr);
        return 2;
    }
    const char *head =
        " grid %*d %*d propagation loss %*d crossing loss %*d bending loss %*d num net %d";
    int nets = 0;
    if (std::fscanf(input, head, &nets) != 1) return 1;
    for (int net = 0; net < nets; ++net) {
        int id, x, y, targetX, targetY;
        if (std::fscanf(input, "%d %d %d %d %d", &id, &x, &y, &targetX, &targetY) != 5) return 1;
        std::fprintf(output, "%d %d\n", id, std::abs(targetX - x) + std::abs(targetY - y));
        while (x != targetX || y != targetY) {
            std::fprintf(output, "%d %d ", x, y);
            if (x != targetX) x += x < targetX ? 1 : -1;
            else y += y < targetY ? 1 : -1;
            std::fprintf(output, "%d %d\n", x, y);
        }
    }
    std::printf("routed %d nets\n", nets);
    return std::fclose(output) != 0;
}
