/* Both kinds
   of comment. */
int main() {
    print 1 /* one */ + 2; // prints: 3
    return 0;
}
