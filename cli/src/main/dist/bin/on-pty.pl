# on-pty.pl FOLDER COMMAND...: makes the private folder for pisup's socket, then becomes COMMAND on
# the pseudo-terminal whose master is descriptor 9. A shell cannot do it, as it takes ioctls; their
# numbers are Linux's. After any failure pisup starts pi itself.

my ($TCGETS, $TCSETS, $TIOCGWINSZ, $TIOCSWINSZ) = (0x5401, 0x5402, 0x5413, 0x5414);
my ($TIOCSPTLCK, $TIOCGPTN) = (0x40045431, 0x80045430);
my ($unlocked, $number, $settings, $size) = (pack('i', 0)) x 4;

open my $master, '+<&=', 9 or die;
ioctl $master, $TIOCSPTLCK, $unlocked and ioctl $master, $TIOCGPTN, $number or die;
open my $terminal, '+<', '/dev/pts/' . unpack 'I', $number or die;
close $master;

# The user's terminal, less the footer's row.
ioctl STDOUT, $TCGETS, $settings and ioctl STDOUT, $TIOCGWINSZ, $size or die;
my ($rows, $columns) = unpack 'S2', $size;
$rows > 1 and $columns > 0 or die;
$size = pack 'S4', $rows - 1, $columns, 0, 0;
ioctl $terminal, $TCSETS, $settings and ioctl $terminal, $TIOCSWINSZ, $size or die;

mkdir shift, 0700 or die;
open STDIN, '+<&', $terminal and open STDOUT, '+>&', $terminal and open STDERR, '+>&', $terminal or die;
# A shell ignores these two in its background jobs.
@SIG{qw(INT QUIT)} = ('DEFAULT') x 2;
exec 'setsid', '-c', @ARGV;
