#pragma once

#include <command/writing/cpp/cpp_keywords.hpp>
#include <command/writing/legal_names.hpp>

#include <algorithm>
#include <string>
#include <string_view>

namespace unleft::detail {

/// Whether a constant of this name would not compile beside the headers that a parser by Bison or a lexer by flex
/// includes, or beside <ctype.h>, <math.h> and <time.h>.
inline bool is_taken_in_c(const std::string& name) {
    // Beside those of C++.
    constexpr std::string_view keywords = " main restrict std typeof typeof_unqual ";
    // With flex's.
    constexpr std::string_view macros =
        " BEGIN ECHO INITIAL REJECT BIG_ENDIAN BUFSIZ BYTE_ORDER CHAR_BIT CLOCKS_PER_SEC EAGAIN EBUSY EDOM EEXIST "
        "EILSEQ EINTR EINVAL EIO ENOENT ENOMEM EOF EPERM EPIPE ERANGE EXIT_FAILURE EXIT_SUCCESS FD_SETSIZE FILE "
        "HUGE_VAL INFINITY LITTLE_ENDIAN MAX_CANON MAX_INPUT M_E M_PI NAN NFDBITS NULL PDP_ENDIAN PIPE_BUF SEEK_CUR "
        "SEEK_END SEEK_SET WCONTINUED WEXITED WNOHANG WNOWAIT WSTOPPED WUNTRACED ";
    // By ISO C, POSIX or the GNU C library.
    constexpr std::string_view declared =
        " a64l abort abs access acct alarm aligned_alloc alloca asctime assert at_quick_exit atexit atof atoi atol "
        "atoll bcmp bcopy brk bsearch bzero calloc chdir chown chroot clearenv clearerr clock close closefrom confstr "
        "crypt ctermid ctime daemon daylight difftime div dprintf drand48 dup dup2 dysize ecvt endusershell erand48 "
        "errno execl execle execlp execv execve execvp exit explicit_bzero faccessat fchdir fchown fchownat fclose "
        "fcvt fdatasync fdopen feof ferror fexecve fflush ffs ffsl ffsll fgetc fgetpos fgets fileno flockfile "
        "fmemopen fopen fork fpathconf fprintf fputc fputs fread free freopen fscanf fseek fseeko fsetpos fsync ftell "
        "ftello ftruncate ftrylockfile funlockfile fwrite gcvt getc getchar getcwd getdelim getdomainname "
        "getdtablesize getegid getentropy getenv geteuid getgid getgroups gethostid gethostname getline getloadavg "
        "getlogin getopt getpagesize getpass getpgid getpgrp getpid getppid getsid getsubopt getuid getusershell getw "
        "getwd gmtime i386 index initstate isalnum isalpha isascii isatty isblank iscntrl isdigit isgraph islower "
        "isprint ispunct isspace isupper isxdigit jmp_buf jrand48 l64a labs lchown lcong48 ldiv link linkat linux "
        "llabs lldiv localtime lockf longjmp lrand48 lseek malloc math_errhandling mblen mbstowcs mbtowc memccpy "
        "memchr memcmp memcpy memmove memset mkdtemp mkstemp mkstemps mktemp mktime mrand48 nanosleep nice nrand48 "
        "offsetof on_exit open_memstream optarg opterr optind optopt pathconf pause pclose perror pipe popen "
        "posix_memalign pread printf profil pselect putc putchar putenv puts putw pwrite qecvt qfcvt qgcvt qsort "
        "quick_exit raise rand random read readlink readlinkat realloc reallocarray realpath remove rename renameat "
        "revoke rewind rindex rmdir rpmatch sbrk scanf seed48 select setbuf setbuffer setdomainname setegid setenv "
        "seteuid setgid sethostid sethostname setjmp setlinebuf setlogin setpgid setpgrp setregid setreuid setsid "
        "setstate setuid setusershell setvbuf sigjmp_buf siglongjmp signal signgam sleep snprintf sprintf srand "
        "srand48 srandom sscanf stderr stdin stdout stpcpy stpncpy strcasecmp strcat strchr strcmp strcoll strcpy "
        "strcspn strdup strerror strftime strlen strncasecmp strncat strncmp strncpy strndup strnlen strpbrk strrchr "
        "strsep strsignal strspn strstr strtod strtof strtok strtol strtold strtoll strtoq strtoul strtoull strtouq "
        "strxfrm symlink symlinkat sync syscall sysconf system tcgetpgrp tcsetpgrp tempnam time timegm timelocal "
        "timespec_get timezone tmpfile tmpnam toascii tolower toupper truncate ttyname ttyslot tzname tzset ualarm "
        "uint ulong ungetc unix unlink unlinkat unsetenv ushort usleep valloc vdprintf vfork vfprintf vfscanf vhangup "
        "vprintf vscanf vsnprintf vsprintf vsscanf wcstombs wctomb write ";
    // Each also comes with `f` and with `l`.
    constexpr std::string_view mathematical =
        " acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh drem erf erfc exp exp2 expm1 fabs fdim "
        "finite floor fma fmax fmin fmod frexp gamma hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llrint llround log "
        "log10 log1p log2 logb lrint lround modf nan nearbyint nextafter nexttoward pow remainder remquo rint round "
        "scalb scalbln scalbn significand sin sinh sqrt tan tanh tgamma trunc y0 y1 yn ";
    // Each has a `_MIN`, a `_MAX` or a `_WIDTH`, as have the types of <stdint.h>.
    constexpr std::string_view limited =
        " AIO_PRIO_DELTA BC_BASE BC_DIM BC_SCALE BC_STRING CHAR CHARCLASS_NAME COLL_WEIGHTS DELAYTIMER EXPR_NEST "
        "FILENAME FOPEN HOST_NAME LINE LLONG LOGIN_NAME LONG MB_CUR MB_LEN MQ_PRIO NAME NGROUPS PATH PTHREAD_KEYS "
        "PTHREAD_STACK PTRDIFF RAND RE_DUP RTSIG SCHAR SEM_VALUE SHRT SIG_ATOMIC SIZE SSIZE TMP TTY_NAME UCHAR ULLONG "
        "ULONG USHRT WCHAR WINT XATTR_LIST XATTR_NAME XATTR_SIZE ";

    const std::size_t joint = name.rfind('_');
    const std::string stem = name.substr(0, joint);
    const std::string ending = joint == std::string::npos ? "" : name.substr(joint + 1);
    const bool is_integer = stem.starts_with("INT") || stem.starts_with("UINT");
    return is_listed(cpp_keywords, name) || is_listed(keywords, name) || is_listed(macros, name) ||
           is_listed(declared, name) || is_listed(mathematical, name) ||
           (contains("fl", name.back()) && is_listed(mathematical, name.substr(0, name.size() - 1))) ||
           is_one_of(ending, {"t", "r", "l", "unlocked"}) ||
           (is_one_of(ending, {"MIN", "MAX", "WIDTH"}) && (is_integer || is_listed(limited, stem))) ||
           std::ranges::any_of(
               std::initializer_list<std::string_view>{"arc4random", "clock_", "fd_", "timer_", "u_", "va_"},
               [&](std::string_view family) { return name.starts_with(family); });
}

} // namespace unleft::detail
