// The towers of Hanoi: move a pile of discs, never putting one on a smaller one.
int moves := 0;

int move(int discs, int from, int to, int spare) {
    if (discs > 0) {
        move(discs - 1, from, spare, to);
        print "disc ", discs, " from peg ", from, " to peg ", to;
        moves := moves + 1;
        move(discs - 1, spare, to, from);
    }
    return 0;
}

int main() {
    move(2, 1, 3, 2);
    print moves, " moves";
    return 0;
}
