// Stands in for the one header of OpenAirInterface that the adapter includes.

#ifndef STAND_IN_LOG_H
#define STAND_IN_LOG_H

void log_entry(char level, const char *format, ...) __attribute__((format(printf, 2, 3)));

#define LOG_E(component, ...) log_entry('E', __VA_ARGS__)
#define LOG_W(component, ...) log_entry('W', __VA_ARGS__)
#define LOG_I(component, ...) log_entry('I', __VA_ARGS__)

#endif
