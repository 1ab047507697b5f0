/* What generated programs call. Each paragraph defines one name, after all those it needs,
   and is copied only into the programs that need it. The messages are those of vm/faults.py. */

/* Text is UTF-8. Whoever is given a Text owns it, and must store, pass on or release it. */
typedef struct {
    const char *bytes;
    long length;
    struct Buffer *buffer; /* Null for a literal. */
} Text;

#define TEXT(string) literal_text(string, sizeof string - 1)

static void start_error(const char *code)
{
    fflush(stdout);
    fprintf(stderr, "error[%s]: ", code);
}

static void end_error(const char *at, const char *help, ...)
{
    va_list values;
    va_start(values, help);
    fprintf(stderr, "\n --> %s:%s\n  = help: ", SOURCE, at);
    vfprintf(stderr, help, values);
    fputc('\n', stderr);
    va_end(values);
    exit(3);
}

static void fail_with(const char *code, const char *message, const char *help, const char *at)
{
    start_error(code);
    fputs(message, stderr);
    end_error(at, "%s", help);
}

static double checked(double result, const char *at)
{
    if (isnan(result))
        fail_with("not-finite", "this power has no answer",
                  "a negative number has no fractional power, and 0 has no negative one", at);
    if (isinf(result))
        fail_with("not-finite", "the result is too large to be a number",
                  "numbers go up to about 1.8e+308", at);
    return result;
}

static double checked_divisor(double divisor, const char *at)
{
    if (divisor == 0)
        fail_with("division-by-zero", "the program divided by zero",
                  "check that the divisor is not 0 before you divide", at);
    return divisor;
}

static double divided(double a, double b, const char *at)
{
    return checked(a / checked_divisor(b, at), at);
}

static double quotient_of(double a, double b, const char *at)
{
    return trunc(divided(a, b, at));
}

static double remainder_of(double a, double b, const char *at)
{
    return fmod(a, checked_divisor(b, at));
}

static double power_of(double base, double exponent, const char *at)
{
    if (base == 0 && exponent < 0)
        return checked(NAN, at);
    if (exponent == 2)
        return checked(base * base, at);
    return checked(exponent == 0.5 ? sqrt(base) : pow(base, exponent), at);
}

static double checked_unsigned(double value, const char *name, const char *at)
{
    if (value < 0) {
        start_error("negative-unsigned");
        fprintf(stderr, "\"%s\" is unsigned, so it cannot hold %.15g", name, value);
        end_error(at, "remove \"unsigned\" if it may go below 0");
    }
    return value;
}

static long checked_index(double index, long length, const char *name, const char *at)
{
    if (index >= 0 && index < length && index == (long)index)
        return (long)index;
    start_error("index-out-of-range");
    if (index == trunc(index)) {
        fprintf(stderr, "index %.15g is outside the array \"%s\"", index, name);
    } else {
        char shortest[32];
        int digits = 1;
        do
            sprintf(shortest, "%.*g", digits, index);
        while (strtod(shortest, NULL) != index && ++digits <= 17);
        fprintf(stderr, "index %s is not a whole number", shortest);
    }
    end_error(at, "the indexes of \"%s\" are the whole numbers from 0 to %ld", name, length - 1);
    return 0;
}

static void clear_nums(double *array, long length)
{
    memset(array, 0, length * sizeof *array);
}

/* Stands before the bytes of texts that were made in the run. They all start at the first byte. */
typedef struct Buffer {
    long owners, used, capacity;
} Buffer;

/* GCC cannot follow the count of owners, and takes a text that is still shared for freed. */
#if __GNUC__ >= 12 && !defined __clang__
#pragma GCC diagnostic ignored "-Wuse-after-free"
#endif
/* Bytes, counted once for each owner, as the virtual machine counts them. */
static long long text_in_use;

static Text shared_text(Text text)
{
    if (text.buffer)
        text.buffer->owners++;
    text_in_use += text.length;
    return text;
}

static void release_text(Text text)
{
    text_in_use -= text.length;
    if (text.buffer && --text.buffer->owners == 0)
        free(text.buffer);
}

static Text literal_text(const char *bytes, long length)
{
    Text text = {bytes, length, NULL};
    return shared_text(text);
}

/* Gives the text back on loan: the variable is its owner. */
static Text set_text(Text *variable, Text text)
{
    release_text(*variable);
    return *variable = text;
}

static void clear_texts(Text *array, long length)
{
    static const Text empty = {NULL, 0, NULL};
    for (long i = 0; i < length; i++)
        if (array[i].bytes)
            set_text(&array[i], empty);
}

#define MEMORY_LIMIT (256LL << 20)

static void fail_for_text(const char *at)
{
    fail_with("memory-limit", "the program's text goes over the limit of 256 MiB of memory",
              "look for a loop that keeps making a text longer", at);
}

static void *checked_memory(void *memory, const char *at)
{
    if (!memory)
        fail_with("memory-limit", "the computer has no more memory for this program",
                  "use smaller arrays and texts, or let the process have more memory", at);
    return memory;
}

/* The limit is tested as often as the virtual machine tests it, so that both stop at one place. */
static void make_room_for_text(long long length, const char *at)
{
    static long long allowance;
    long long needed = text_in_use + length;
    long long room = MEMORY_LIMIT - ARRAY_BYTES - needed;
    long long slack = needed + (1 << 20) + ARRAY_BYTES;
    if (length <= allowance)
        allowance -= length;
    else if (room < 0)
        fail_for_text(at);
    else
        allowance = room < slack ? room : slack;
}

static Text empty_text(long capacity, const char *at)
{
    Buffer *buffer = checked_memory(malloc(sizeof *buffer + capacity), at);
    Text text = {(char *)(buffer + 1), 0, buffer};
    *buffer = (Buffer){0, 0, capacity};
    return shared_text(text);
}

/* For a text that ends where its buffer's free space starts. */
static Text extended(Text text, const char *bytes, long length)
{
    if (length)
        memcpy((char *)(text.buffer + 1) + text.length, bytes, length);
    text.buffer->used = text.length += length;
    text_in_use += length;
    return text;
}

static Text new_text(const char *bytes, long length, const char *at)
{
    make_room_for_text(length, at);
    return extended(empty_text(length, at), bytes, length);
}

/* Space is left after a text, so that a loop which appends to it takes linear time. */
static Text joined(Text a, Text b, const char *at)
{
    make_room_for_text((long long)a.length + b.length, at);
    long length = a.length + b.length;
    if (!a.buffer || a.buffer->used != a.length || a.buffer->capacity < length) {
        Text copy = extended(empty_text(length + length / 2, at), a.bytes, a.length);
        release_text(a);
        a = copy;
    }
    a = extended(a, b.bytes, b.length);
    release_text(b);
    return a;
}

static Text text_of(double number, const char *at)
{
    char digits[32];
    return new_text(digits, sprintf(digits, "%.15g", number == 0 ? 0 : number), at);
}

/* Less than, equal to or greater than 0, as with strcmp. UTF-8 sorts as its code points do. */
static long compared(Text a, Text b)
{
    long common = a.length < b.length ? a.length : b.length;
    int order = common > 0 ? memcmp(a.bytes, b.bytes, common) : 0;
    release_text(a);
    release_text(b);
    return order ? order : a.length - b.length;
}

static void print_num(double number)
{
    printf("%.15g", number == 0 ? 0 : number);
}

static void print_text(Text text)
{
    if (text.length)
        fwrite(text.bytes, 1, text.length, stdout);
    release_text(text);
}

static void end_line(void)
{
    putchar('\n');
}

/* The line being read, without its line end, and how much of it has been used. */
static struct {
    char *bytes;
    long capacity, length, used;
    int after_cr, has_begun, has_ended;
} input_line;

static int next_input_byte(const char *wanted)
{
    (void)wanted;
    return getchar();
}

/* Gives 0 at the end of the input. LF, CRLF and CR end a line, and Ctrl-Z ends them all. */
static int next_input_line(const char *wanted, const char *at)
{
    int byte = EOF;
    input_line.length = input_line.used = 0;
    fflush(stdout);
    if (!input_line.has_ended)
        byte = next_input_byte(wanted);
    if (byte == '\n' && input_line.after_cr)
        byte = next_input_byte(wanted);
    for (;; byte = next_input_byte(wanted)) {
        if (input_line.length > MEMORY_LIMIT)
            fail_for_text(at);
        if (input_line.length == input_line.capacity) {
            input_line.capacity = 2 * input_line.capacity + 80;
            input_line.bytes = checked_memory(realloc(input_line.bytes, input_line.capacity), at);
        }
        input_line.has_ended = byte == EOF || byte == 0x1A;
        if (input_line.has_ended || byte == '\n' || byte == '\r')
            break;
        input_line.bytes[input_line.length++] = (char)byte;
    }
    input_line.bytes[input_line.length] = '\0';
    if (!input_line.has_begun && strncmp(input_line.bytes, "\357\273\277", 3) == 0)
        input_line.used = 3; /* A byte-order mark. */
    input_line.has_begun = 1;
    input_line.after_cr = byte == '\r';
    return !input_line.has_ended || input_line.used < input_line.length;
}

/* The bytes in the white-space character that starts here; 0 if it is none. */
static int space_length(const char *bytes)
{
    static const char *const wide[] = {
        "\302\205", "\302\240", "\341\232\200", "\342\200\250", "\342\200\251",
        "\342\200\257", "\342\201\237", "\343\200\200",
    };
    unsigned char first = bytes[0];
    if (first < 0x80)
        return (first >= '\t' && first <= '\r') || (first >= 0x1C && first <= ' ');
    for (size_t i = 0; i < sizeof wide / sizeof *wide; i++)
        if (strncmp(bytes, wide[i], strlen(wide[i])) == 0)
            return (int)strlen(wide[i]);
    return strncmp(bytes, "\342\200", 2) == 0 && (unsigned char)(bytes[2] - 0x80) <= 0x0A ? 3 : 0;
}

/* Where the next word of the line starts, or else its length. */
static long next_input_word(void)
{
    long start = input_line.used;
    while (start < input_line.length && space_length(input_line.bytes + start))
        start += space_length(input_line.bytes + start);
    return start;
}

static void fail_for_end(const char *wanted, const char *at)
{
    start_error("end-of-input");
    fprintf(stderr, "the input ended, but the program still needs %s", wanted);
    end_error(at, "give a value for each time that the program reads");
}

/* Quotes at most 40 characters, and none that could steer the terminal. */
static void start_input_error(const char *code, const char *word, long length)
{
    long characters = 0, shown = 0;
    for (long i = 0; i < length; i++)
        characters += (word[i] & 0xC0) != 0x80;
    start_error(code);
    fputs("the input \"", stderr);
    for (long i = 0; i < length; i++) {
        unsigned char byte = word[i];
        shown += (byte & 0xC0) != 0x80;
        if (characters > 40 && shown > 37)
            break;
        if (byte == 0xC2 && (word[i + 1] & 0xE0) == 0x80)
            fprintf(stderr, "<U+%04X>", (unsigned char)word[++i]);
        else
            fprintf(stderr, byte < ' ' || byte == 0x7F ? "<U+%04X>" : "%c", byte);
    }
    fputs(characters > 40 ? "...\"" : "\"", stderr);
}

static void fail_for_word(const char *word, long length, const char *at)
{
    int has_comma = 0;
    for (long i = 0; i < length; i++)
        has_comma |= word[i] == ',' || strncmp(word + i, "\357\274\214", 3) == 0;
    start_input_error("input-not-a-number", word, length);
    fputs(has_comma ? " is not a number: it has a comma" : " is not a number", stderr);
    if (has_comma)
        end_error(at, "put a space between numbers, and write a fraction with a point, as in 3.5");
    end_error(at, "type digits, with a sign in front if you need one");
}

static double scan_num(const char *at)
{
    while ((input_line.used = next_input_word()) == input_line.length)
        if (!next_input_line("a number", at))
            fail_for_end("a number", at);
    char *word = input_line.bytes + input_line.used, *end;
    long length = 0;
    while (input_line.used + length < input_line.length && !space_length(word + length))
        length++;
    input_line.used += length;
    double number = strtod(word, &end);
    if (end - word != length || (long)strspn(word, "0123456789+-.eE") != length)
        fail_for_word(word, length, at);
    if (isinf(number) || length > 4000) {
        start_input_error("input-out-of-range", word, length);
        fputs(" does not fit in a number", stderr);
        end_error(at, "numbers go up to about 1.8e+308");
    }
    return number;
}

/* The rest of the line, or the next line if only white space is left. */
static Text scan_text(const char *at)
{
    if (next_input_word() == input_line.length && !next_input_line("a line of text", at))
        fail_for_end("a line of text", at);
    long start = input_line.used;
    input_line.used = input_line.length;
    return new_text(input_line.bytes + start, input_line.length - start, at);
}
