// Turns degrees Celsius into degrees Fahrenheit.
float fahrenheit(float celsius) {
    return celsius * 9 / 5 + 32;
}

int main() {
    float degrees;
    print "How warm is it in Celsius?";
    read degrees;
    print "That is ", fahrenheit(degrees), " F.";
    return 0;
}
