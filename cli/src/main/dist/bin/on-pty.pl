# on-pty.pl COMMAND...: becomes COMMAND on the pseudo-terminal whose master is descriptor 9. A shell
# cannot do that, as it takes ioctls; their numbers are Linux's. After any failure pisup starts pi
# itself.

# pi will connect to a socket that is not there yet, so nobody else may be able to put one there.
my ($folder, $private) = $ENV{PISUP_SOCKET} =~ m{^((/.*)/\d+)/socket\z} or die;
mkdir $private, 0700;
my (undef, undef, $mode, undef, $owner) = lstat $private;
$mode == 040700 and $owner == $> and !-e $folder and length $ENV{PISUP_SOCKET} < 100 or die;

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

open STDIN, '+<&', $terminal and open STDOUT, '+>&', $terminal and open STDERR, '+>&', $terminal or die;
# A shell ignores these two in its background jobs.
@SIG{qw(INT QUIT)} = ('DEFAULT') x 2;
exec 'setsid', '-c', @ARGV;
