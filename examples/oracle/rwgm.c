// RWGM on a tree, speaking the protocol of docs/manual/protocol.md.
//
//   cc -std=c11 -O2 -Wall -Wextra -o rwgm-c rwgm.c
//   rwgm oracle -- ./rwgm-c          the oracle supplies the draws: an exact verdict
//   rwgm oracle -- ./rwgm-c --own    a seeded generator does: a statistical verdict
#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LABELS = 1 << 16, MAX_WORD = 32 };

// The last message. Its leaves (the servers, or the one point) lie end to end in `labels`.
static struct { char op[MAX_WORD]; long seed, value, labels[MAX_LABELS]; int size, leaves; } in;

// The game. Scanning a few hundred servers is quick, so no tree is built.
static long labels[MAX_LABELS];
static bool used[MAX_LABELS];
static int servers, depth;
static bool own;
static uint64_t state;

static void require(bool ok, const char *complaint) {
    if (!ok) fprintf(stderr, "rwgm.c: %s\n", complaint), exit(EXIT_FAILURE);
}

// JSON is parsed straight from the stream, so a line may be of any length.
static int peek(void) {
    int c;
    while (isspace(c = getchar())) {}
    return ungetc(c, stdin);
}
static int next(void) { return require(peek() != EOF, "input ends in a message"), getchar(); }
static bool accept(int c) { return peek() == c && next(); }
static void expect(int c) { require(accept(c), "unexpected JSON"); }

static void read_integer(long *n) { require(scanf("%18ld", n) == 1, "expected an integer"); }

// Long strings are cut short: none that matters here is long.
static void read_string(char word[MAX_WORD]) {
    int n = 0;
    expect('"');
    for (int c; (c = getchar()) != '"';) {
        require(c != EOF, "input ends in a string");
        if (n < MAX_WORD - 1) word[n++] = (char)c;
        if (c == '\\') getchar(); // An escaped quote does not end the string.
    }
    word[n] = '\0';
}

static void skip_value(void) {
    char ignored[MAX_WORD];
    for (int c, nesting = 0; c = peek(), nesting > 0 || (c != ',' && c != '}');) {
        if (c == '"') read_string(ignored);
        else next(), nesting += (c == '[' || c == '{') - (c == ']' || c == '}');
    }
}

static void read_list(void (*read_item)(void)) {
    expect('[');
    if (accept(']')) return;
    do read_item(); while (accept(','));
    expect(']');
}
static void read_label(void) {
    require(in.size < MAX_LABELS, "too many labels: raise MAX_LABELS");
    read_integer(&in.labels[in.size++]);
}
static void read_leaf(void) {
    require(in.leaves++ < MAX_LABELS, "too many servers: raise MAX_LABELS");
    read_list(read_label);
}

static void read_message(void) {
    in.op[0] = '\0', in.value = -1, in.size = in.leaves = 0;
    expect('{');
    do {
        char key[MAX_WORD];
        read_string(key);
        expect(':');
        if (!strcmp(key, "op")) read_string(in.op);
        else if (!strcmp(key, "seed")) read_integer(&in.seed);
        else if (!strcmp(key, "value")) read_integer(&in.value);
        else if (!strcmp(key, "servers")) read_list(read_leaf);
        else if (!strcmp(key, "point")) read_leaf();
        else skip_value();
    } while (accept(','));
    expect('}');
}

// A uniform integer from 0 to k - 1.
static int draw(int k) {
    if (k == 1) return 0; // No choice, so save the round trip.
    if (!own) {
        printf("{\"draw\": %d}\n", k);
        read_message();
        require(0 <= in.value && in.value < k, "expected the value of a draw");
        return (int)in.value;
    }
    uint64_t bits = state += 0x9e3779b97f4a7c15; // SplitMix64: nearby seeds give unrelated games.
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return (int)((bits ^ bits >> 31) % (uint64_t)k); // The bias, under k / 2^64, is negligible.
}

static void start(void) {
    state = (uint64_t)in.seed;
    servers = in.leaves;
    depth = servers ? in.size / servers : 0;
    memcpy(labels, in.labels, in.size * sizeof *labels);
    memset(used, 0, servers * sizeof *used);
}

static bool contains(const long *list, int length, long label) {
    for (int i = 0; i < length; i++) if (list[i] == label) return true;
    return false;
}

static int serve(void) {
    static int below[MAX_LABELS];  // The unused servers below the current vertex.
    static long green[MAX_LABELS]; // The labels of its green children.
    int count = 0;
    for (int s = 0; s < servers; s++) if (!used[s]) below[count++] = s;
    require(count > 0, "no server is left");
    // The first green vertex above the request is the last one on the way down to it.
    bool following = true;
    for (int level = 0; level < depth; level++) {
        int children = 0, kept = 0;
        for (int i = 0; i < count; i++) {
            long label = labels[below[i] * depth + level];
            // Each child is listed once, so its odds ignore how many servers it holds.
            if (!contains(green, children, label)) green[children++] = label;
        }
        // A draw overwrites `in`, but by then the request is no longer followed.
        following = following && contains(green, children, in.labels[level]);
        long chosen = following ? in.labels[level] : green[draw(children)];
        for (int i = 0; i < count; i++) {
            if (labels[below[i] * depth + level] == chosen) below[kept++] = below[i];
        }
        count = kept;
    }
    used[below[0]] = true; // Servers on one leaf are interchangeable.
    return below[0];
}

int main(int argc, char **argv) {
    own = argc > 1 && !strcmp(argv[1], "--own");
    setvbuf(stdout, NULL, _IONBF, 0); // The oracle waits for each reply, so hold none back.
    while (peek() != EOF) {
        read_message();
        if (!strcmp(in.op, "hello")) {
            printf("{\"protocol\": 1, \"name\": \"rwgm.c\", \"randomness\": \"%s\"}\n",
                   own ? "own" : "oracle");
        } else if (!strcmp(in.op, "start")) {
            start();
            printf("{\"ok\": true}\n");
        } else {
            require(!strcmp(in.op, "request"), "unknown op");
            printf("{\"server\": %d}\n", serve());
        }
    }
}
